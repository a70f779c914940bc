// The part of a horizon that a view's charts all show. A long one opens as totals, and zooms to its periods.

import { button, el, fill, select } from "../base/dom.js";
import { Frame } from "./frame.js";
import { Plot } from "./plot.js";

// With fewer, as for a year on a phone, the whole horizon is shown by month.
const PIXELS_A_DAY = 2;
const [MOST_PERIODS, MOST_DAYS] = [750, 14];

export class Zoom {
  #watchers = new Map();
  #widest;
  /** Called with a period that was clicked in a chart. */
  onpick = () => {};

  constructor(horizon) {
    this.horizon = horizon;
    this.size = horizon.periods.length;
    this.long = horizon.hours < 24 && !this.#legible(0, this.size);
    this.#widest = (this.size * horizon.hours) / 24 > innerWidth / PIXELS_A_DAY ? "month" : "day";
    this.frame = new Frame(horizon, this.long ? this.#widest : "period");
    this.element = this.long && this.#controls();
  }

  /** Calls `show` now, and with each new frame. A later watcher of the same `name` takes its place. */
  watch(name, show) {
    this.#watchers.set(name, show);
    show(this.frame);
  }

  /** A chart of `figureOf(frame)`. Its `refresh` draws it again. */
  chart(description, figureOf) {
    const onclick = (index) => {
      const { step, spans } = this.frame;
      if (step === "period") this.onpick(spans[index][0]);
      else this.show(...spans[index], step === "month" ? "day" : "period");
    };
    const ondrag = (from, to) => this.show(Math.floor(this.horizon.at(from)), Math.ceil(this.horizon.at(to)));
    const plot = new Plot(description, { onclick, ondrag: this.long ? ondrag : null });
    const refresh = () => plot.show(figureOf(this.frame));
    this.watch(description, refresh);
    return { element: plot.element, refresh };
  }

  /** Shows the periods from `first` up to `end`, widened to whole steps. */
  show(first, end, step = this.#legible(first, end) ? "period" : "day") {
    first = Math.min(Math.max(first, 0), this.size - 1);
    const spans = this.horizon.spans(step).filter((span) => span[1] > first && span[0] < Math.max(end, first + 1));
    this.frame = new Frame(this.horizon, step, spans);
    for (const show of this.#watchers.values()) show(this.frame);
  }

  #legible(first, end) {
    return end - first <= MOST_PERIODS || (end - first) * this.horizon.hours <= 24 * MOST_DAYS;
  }

  #restep(step) {
    const { first, end } = this.frame;
    const week = Math.round((7 * 24) / this.horizon.hours);
    if (step === "period") this.show(first, this.#legible(first, end) ? end : first + week, step);
    else this.show(...(step === "day" && end - first > week ? [first, end] : [0, this.size]), step);
  }

  #shift(by) {
    const { step, spans, first } = this.frame;
    const all = this.horizon.spans(step);
    const wanted = all.findIndex((span) => span[0] === first) + by * spans.length;
    const from = Math.min(Math.max(wanted, 0), all.length - spans.length);
    this.show(all[from][0], all[from + spans.length - 1][1], step);
  }

  #controls() {
    const { horizon } = this;
    const days = horizon.spans("day");
    const steps = ["month", "day", "period"].map((step) => [step, horizon.stepName(step)]);
    const step = select(steps, { onchange: () => this.#restep(step.value) });
    const choices = days.map(([first], index) => [index, horizon.label(first, "day")]);
    const day = select([["", "a day"], ...choices], { onchange: () => day.value && this.show(...days[day.value]) });
    const earlier = button("‹", () => this.#shift(-1), { "aria-label": "Earlier" });
    const later = button("›", () => this.#shift(1), { "aria-label": "Later" });
    const whole = button("Show all", () => this.show(0, this.size, this.#widest));
    const place = el("span.grow", { "aria-live": "polite" });
    this.watch("controls", (frame) => {
      const [from, to] = [frame.first, frame.end - 1].map((period) => horizon.label(period, "day"));
      const hint = frame.gathered && el("span.muted.wide", {}, ` · Click a ${frame.step} or drag to zoom in`);
      fill(place, from === to ? from : `${from} to ${to}`, hint);
      [step.value, day.value] = [frame.step, from === to ? days.findIndex(([, end]) => end > frame.first) : ""];
      [earlier.ariaDisabled, later.ariaDisabled] = [frame.first === 0, frame.end === this.size];
      whole.ariaDisabled = frame.end - frame.first === this.size;
    });
    const pickers = [el("label.row", {}, "By", step), el("label.row", {}, "Go to", day)];
    return el(
      "div.card.row.zoom",
      { role: "group", "aria-label": "Time shown" },
      pickers,
      earlier,
      later,
      whole,
      place,
    );
  }
}
