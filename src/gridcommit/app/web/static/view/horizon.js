// The periods of a problem: their labels, their place on a time axis, and what each unit can do in them.

const START = /^(\d{4})-?(\d\d)-?(\d\d)(?:.(\d\d)(?::?(\d\d))?(?::?(\d\d))?(?:[.,]\d+)?)?(Z|[+-][\d:]+)?$/;
const clock = new Intl.DateTimeFormat("en-GB", {
  timeZone: "UTC",
  weekday: "short",
  day: "numeric",
  month: "short",
  hour: "2-digit",
  minute: "2-digit",
});

export class Horizon {
  constructor(problem) {
    this.periods = problem.demand_mw.map((_, period) => period);
    this.minutes = problem.period_minutes ?? 60;
    this.hours = this.minutes / 60;
    // The wall clock of start_time is kept as if it were UTC, so that the reader's own zone shifts nothing.
    const parts = START.exec(problem.start_time ?? "");
    const [year, month, ...rest] = (parts ?? []).slice(1, 7).map((part) => Number(part ?? 0));
    this.start = parts && Date.UTC(year, month - 1, ...rest);
    this.zone = parts?.[7] && `UTC${parts[7].replace("Z", "")}`;
    this.dated = parts !== null;
    this.centres = this.periods.map((period) => this.position(period + 0.5));
    this.edges = [...this.periods, this.periods.length].map((period) => this.position(period));
  }

  /** Where a point in time, in periods, is on the axis. A time marks a period's start; a number, its middle. */
  position(periods) {
    return this.dated ? this.#moment(periods).toISOString().slice(0, -1) : periods - 0.5;
  }

  time(period) {
    return clock.format(this.#moment(period));
  }

  label(period) {
    return this.dated ? `Period ${period} · ${this.time(period)}` : `Period ${period}`;
  }

  axis() {
    const range = [this.edges[0], this.edges.at(-1)];
    if (this.dated) return { type: "date", range, title: this.zone && { text: `Time (${this.zone})` } };
    const title = { text: this.minutes === 60 ? "Period (hours)" : `Period (${this.minutes} min each)` };
    return { type: "linear", range, title, dtick: this.periods.length < 12 ? 1 : undefined };
  }

  /** A series, which may be one number, as a value for each period. */
  expand(series) {
    return Array.isArray(series) ? series : this.periods.map(() => series);
  }

  /** The sum, period by period, of one series from each item. */
  total(items, series) {
    const totals = this.expand(0);
    for (const item of items) this.expand(series(item)).forEach((value, period) => (totals[period] += value));
    return totals;
  }

  /** The most that a unit may make in each period; null in an outage. */
  availability(unit) {
    return this.expand(unit.available_mw ?? unit.max_mw).map((mw, period) => {
      const derated = unit.available_mw != null && (mw < unit.min_mw || mw === 0);
      return derated || unit.fixed_status?.[period] === false ? null : Math.min(mw, unit.max_mw);
    });
  }

  #moment(periods) {
    return new Date(this.start + periods * this.minutes * 60_000);
  }
}
