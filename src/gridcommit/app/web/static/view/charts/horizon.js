// The periods of a problem: their labels, their place on a time axis, and what each unit can do in them.

import { sum } from "../base/numbers.js";

const START = /^(\d{4})-?(\d\d)-?(\d\d)(?:.(\d\d)(?::?(\d\d))?(?::?(\d\d))?(?:[.,]\d+)?)?(Z|[+-][\d:]+)?$/;
const calendar = (parts) => new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...parts });
const CLOCKS = {
  period: calendar({ weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" }),
  day: calendar({ day: "numeric", month: "short", year: "numeric" }),
  month: calendar({ month: "long", year: "numeric" }),
};
const DAYS_IN_A_PLAIN_MONTH = 30;

export class Horizon {
  constructor(problem) {
    const demands = problem.demand_mw ? [problem.demand_mw] : problem.buses.map((bus) => bus.demand_mw ?? 0);
    this.periods = demands.find(Array.isArray).map((_, period) => period);
    this.demand = this.total(demands, (mw) => mw);
    this.minutes = problem.period_minutes ?? 60;
    this.hours = this.minutes / 60;
    // The wall clock of start_time is kept as if it were UTC, so that the reader's own zone shifts nothing.
    const parts = START.exec(problem.start_time ?? "");
    const [year, month, ...rest] = (parts ?? []).slice(1, 7).map((part) => Number(part ?? 0));
    this.start = parts && Date.UTC(year, month - 1, ...rest);
    this.zone = parts?.[7] && `UTC${parts[7].replace("Z", "")}`;
    this.dated = parts !== null;
  }

  /** Where a point in time, in periods, is on the axis. A time marks a period's start; a number, its middle. */
  position(periods) {
    return this.dated ? this.#moment(periods).toISOString().slice(0, -1) : periods - 0.5;
  }

  /** The opposite of `position`. */
  at(position) {
    if (!this.dated) return position + 0.5;
    const [date, time = "00:00"] = position.split(/[ T]/);
    return (Date.parse(`${date}T${time.length > 2 ? time : `${time}:00`}Z`) - this.start) / (this.minutes * 60_000);
  }

  time(period) {
    return CLOCKS.period.format(this.#moment(period));
  }

  /** Names a period, or the day or month that it is in. */
  label(period, step = "period") {
    if (step === "period") return this.dated ? `Period ${period} · ${this.time(period)}` : `Period ${period}`;
    if (this.dated) return CLOCKS[step].format(this.#moment(period));
    return `${step === "day" ? "Day" : "Month"} ${this.#number(period, step) + 1}`;
  }

  stepName(step) {
    if (step === "period") return this.minutes === 60 ? "hour" : step;
    return step === "month" && !this.dated ? `${DAYS_IN_A_PLAIN_MONTH} days` : step;
  }

  /** Each period, day or month, as a `[first, end)` run of periods. */
  spans(step) {
    const groups = Map.groupBy(this.periods, (period) => (step === "period" ? period : this.#number(period, step)));
    return [...groups.values()].map((run) => [run[0], run.at(-1) + 1]);
  }

  /** MW at a price per MWh, over the whole horizon. */
  worth(mw, price = 0) {
    return sum(this.expand(price).map((each, period) => each * mw[period])) * this.hours;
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

  #number(period, step) {
    const day = Math.floor(((this.start ?? 0) / 60_000 + period * this.minutes) / 1440 + 1e-9);
    if (step === "day") return day;
    if (!this.dated) return Math.floor(day / DAYS_IN_A_PLAIN_MONTH);
    return this.#moment(period).getUTCFullYear() * 12 + this.#moment(period).getUTCMonth();
  }

  #moment(periods) {
    return new Date(this.start + periods * this.minutes * 60_000);
  }
}
