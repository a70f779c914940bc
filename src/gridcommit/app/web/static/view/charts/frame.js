// What a chart shows of a horizon: a run of periods, one by one or gathered into days or months.

import { least, most, sum } from "../base/numbers.js";

export class Frame {
  /** `spans` are `[first, end)` runs of periods, one for each step of the chart. */
  constructor(horizon, step = "period", spans = horizon.spans(step)) {
    Object.assign(this, { horizon, step, spans, first: spans[0][0], end: spans.at(-1)[1] });
    this.gathered = step !== "period";
    this.powerUnit = this.gathered ? `MWh a ${step}` : "MW";
    this.edges = [...spans.map(([first]) => first), this.end].map((period) => horizon.position(period));
    this.centres = spans.map(([first, end]) => horizon.position((first + end) / 2));
    this.labels = spans.map(([first]) => horizon.label(first, step));
  }

  axis() {
    const { dated, zone, minutes } = this.horizon;
    const range = [this.edges[0], this.edges.at(-1)];
    if (dated) return { type: "date", range, title: zone && { text: `Time (${zone})` } };
    const title = { text: minutes === 60 ? "Period (hours)" : `Period (${minutes} min each)` };
    return { type: "linear", range, title, dtick: this.end - this.first < 12 ? 1 : undefined };
  }

  // Each of these turns a value for every period of the horizon into a value for each step.

  /** MW, or the MWh of each day or month. */
  power = (values) => this.#each(values, (run) => sum(run) * (this.gathered ? this.horizon.hours : 1));
  mean = (values) => this.#each(values, (run) => sum(run) / run.length);
  lowest = (values) => this.#each(values, least);
  highest = (values) => this.#each(values, most);

  #each(values, gather) {
    return this.spans.map(([first, end]) => gather(values.slice(first, end)));
  }
}
