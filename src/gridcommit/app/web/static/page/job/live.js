// A job that has not ended yet.

import { card, el, figures, fill } from "../../view/base/dom.js";
import { duration, gapPercent, money } from "../../view/base/format.js";
import { convergenceFigure, convergencePlot } from "../../view/convergence.js";
import { json } from "../api.js";

export function liveView(signal) {
  const [headline, waiting, plot] = [el("div"), el("p.empty.muted"), convergencePlot()];
  const clock = el("progress", { "aria-label": "Time used" });
  const chart = card("Convergence", "Live", clock, waiting, plot.element);
  let [points, asked, reported, seenAt] = [[], null, null, 0];

  async function update(job) {
    const { seconds: latest = 0, cost = null, lower_bound = null, gap = null } = job.progress ?? {};
    const running = job.status === "running";
    // The service keeps the whole run's points, so they are asked for only when there is a new one.
    const state = [job.attempts, cost, lower_bound].join();
    if (state !== asked) [{ points }, asked] = [await json(`jobs/${job.id}/convergence`, { signal }), state];
    // Progress may stand still while nothing improves, but the time goes on.
    if (reported !== latest) [reported, seenAt] = [latest, performance.now()];
    const seconds = running ? latest + (performance.now() - seenAt) / 1000 : null;

    const limit = job.options.time_limit_seconds;
    const tiles = figures([
      ["Best cost so far", money(cost), cost === null ? "No schedule yet" : "A cancel keeps this schedule"],
      ["Lower bound", money(lower_bound), lower_bound === null ? "None is proved yet" : "No schedule costs less"],
      ["Proven gap", gapPercent(gap), `Stops at ${gapPercent(job.options.gap)}`],
      ["Time", duration(seconds), `Of at most ${duration(limit)}`],
    ]);
    fill(headline, tiles);
    Object.assign(clock, { max: limit, value: seconds ?? 0 });
    fill(waiting, running ? "Looking for a first schedule…" : "Waiting for a free worker…");
    waiting.hidden = points.length > 0;
    plot.element.hidden = points.length === 0;
    if (points.length) plot.show(convergenceFigure(points, seconds ?? 0));
  }
  return { parts: [headline, chart], update };
}
