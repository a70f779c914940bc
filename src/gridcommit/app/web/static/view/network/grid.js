// A solved network: its buses, and its branches, which are its lines and links.

import { NOISE, sum } from "../base/numbers.js";
import { joined, plantsOf } from "../base/parts.js";

const NO_LIMIT_MW = 1e7;
/** The tag of a link that a what-if adds, to cancel the flow on the line that it names. */
export const OUTAGE_TAG = "outage of";

export class Grid {
  constructor(problem, schedule, horizon) {
    this.horizon = horizon;
    this.buses = joined(problem, schedule, "buses").map((bus, index) => ({ ...bus, kind: "bus", index, plants: [] }));
    const byName = new Map(this.buses.map((bus) => [bus.name, bus]));
    for (const { name, bus } of plantsOf(problem)) byName.get(bus)?.plants.push(name);
    const branch = (kind) => (one) => ({
      ...one,
      kind,
      ends: [one.from_bus, one.to_bus].map((b) => byName.get(b).index),
    });
    this.lines = joined(problem, schedule, "lines").map(branch("line"));
    this.line = new Map(this.lines.map((line) => [line.name, line]));
    const links = joined(problem, schedule, "links").map(branch("link"));
    const cancelled = (link) => this.line.get(link.tags?.[OUTAGE_TAG]);
    for (const link of links.filter(cancelled)) {
      const line = cancelled(link);
      line.flow_mw = line.flow_mw.map((mw, period) => mw + link.flow_mw[period]);
      line.out = horizon.expand(link.max_mw).map((mw, period) => mw > 0 || line.out?.[period]);
    }
    this.branches = [...this.lines, ...links.filter((link) => !cancelled(link))];
    this.congested = this.lines.filter((line) => line.price || line.overload_mw);
  }

  /** What limits a branch's flow, with the network intact; null for nothing. */
  limit(branch, period, series = branch.limit_mw) {
    if (branch.kind === "link") series = branch.flow_mw[period] < 0 ? (branch.min_mw ?? branch.max_mw) : branch.max_mw;
    const mw = Math.abs((Array.isArray(series) ? series[period] : series) ?? Infinity);
    return mw < NO_LIMIT_MW ? mw : null;
  }

  loading(branch, period) {
    const limit = this.limit(branch, period);
    return limit ? Math.abs(branch.flow_mw[period]) / limit : null;
  }

  /** Null unless the line has a price or is overloaded. Its rent is its price times the limit that binds. */
  binding(line, period) {
    const [price, overload] = [line.price?.[period] ?? 0, line.overload_mw?.[period] ?? 0];
    if (price <= NOISE && overload <= NOISE) return null;
    const lost = line.contingency?.[period] ?? null;
    const limit = this.limit(line, period, lost === null ? undefined : line.emergency_limit_mw);
    return { line, period, price, overload, lost, limit, rent: price * (limit ?? 0) * this.horizon.hours };
  }

  bindingIn(period) {
    const found = this.congested.map((line) => this.binding(line, period)).filter(Boolean);
    return found.sort((a, b) => b.rent - a.rent);
  }

  /** Each line that binds from `first` up to `end`, the dearest first, with its worst period and usual outage. */
  bindingOver(first = 0, end = this.horizon.periods.length) {
    const { hours, periods } = this.horizon;
    const totals = this.congested.flatMap((line) => {
      const times = periods.slice(first, end).flatMap((period) => this.binding(line, period) ?? []);
      if (!times.length) return [];
      const [lost] = [...Map.groupBy(times, (time) => time.lost)].sort((a, b) => b[1].length - a[1].length)[0];
      const { period } = times.reduce((a, b) => (b.rent > a.rent ? b : a));
      const [rent, overload] = [sum(times.map((time) => time.rent)), sum(times.map((time) => time.overload)) * hours];
      return { line, period, lost, rent, overload, hours: times.length * hours };
    });
    return totals.sort((a, b) => b.rent - a.rent);
  }
}
