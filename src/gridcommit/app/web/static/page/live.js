// A job that has not ended yet.

import { card, el, figures, fill } from "../view/dom.js";
import { duration, gapPercent, money } from "../view/format.js";
import { convergenceFigure, convergencePlot } from "./convergence.js";

export function liveView() {
  const [headline, waiting, plot] = [el("div"), el("p.empty.muted"), convergencePlot()];
  const clock = el("progress", { "aria-label": "Time used" });
  const chart = card("Convergence", "Live, since this page was opened", clock, waiting, plot.element);
  let [points, attempt, reported, seenAt] = [[], null, null, 0];

  function update(job) {
    const { seconds: latest = 0, cost = null, lower_bound = null, gap = null } = job.progress ?? {};
    const running = job.status === "running";
    if (attempt !== job.attempts) [points, attempt, reported] = [[], job.attempts, null];
    // Progress may stand still while nothing improves, but the time goes on.
    if (reported !== latest) [reported, seenAt] = [latest, performance.now()];
    const seconds = running ? latest + (performance.now() - seenAt) / 1000 : null;
    const last = points.at(-1) ?? { cost: null, lower_bound: null };
    if (running && (cost !== last.cost || lower_bound !== last.lower_bound)) {
      points.push({ seconds: latest, cost, lower_bound });
    }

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
