// Changes to a problem, gathered as `based_on` takes them. Each change sees those before it.

import { shorten } from "../../view/base/format.js";
import { most } from "../../view/base/numbers.js";
import { Horizon } from "../../view/charts/horizon.js";
import { OUTAGE_TAG } from "../../view/network/grid.js";

const MOST_MW = 1e7;
// With a line's flow cancelled, the angle across it grows until the rest of the grid carries the power.
const CANCELLING_PEAKS = 100;

export class Draft {
  changes = {};

  constructor(problem) {
    this.problem = structuredClone(problem);
    this.horizon = new Horizon(problem);
  }

  /** `during` is `[first, end)`, here and below. */
  takeOut({ list, part }, during) {
    const none = (series) => this.#varied(series, during, () => 0);
    if (list === "lines") this.#takeLineOut(part, during);
    else if (list === "units") {
      const status = this.#varied(part.fixed_status ?? null, during, () => false);
      // A unit that is out from the start has just tripped: its minimum time and ramp do not keep it on.
      const tripped = during[0] === 0 &&
        part.initial_hours > 0 && { initial_hours: -this.horizon.hours, initial_mw: 0 };
      this.#set(list, part, { fixed_status: status, ...tripped });
    } else if (list === "storage") {
      this.#set(list, part, {
        charge_mw: none(part.charge_mw ?? part.discharge_mw),
        discharge_mw: none(part.discharge_mw),
      });
    } else
      this.#set(list, part, { max_mw: none(part.max_mw), ...(part.min_mw != null && { min_mw: none(part.min_mw) }) });
  }

  limitLine({ part }, during, mw) {
    const keys = ["limit_mw", "emergency_limit_mw"].filter((key) => key === "limit_mw" || part[key] != null);
    this.#set(
      "lines",
      part,
      Object.fromEntries(keys.map((key) => [key, this.#varied(part[key] ?? MOST_MW, during, () => mw)])),
    );
  }

  scaleDemand(during, factor) {
    const scaled = (series) => this.#varied(series, during, (mw) => mw * factor);
    if (this.problem.demand_mw) return this.#replace("demand_mw", scaled(this.problem.demand_mw));
    for (const bus of this.problem.buses.filter((one) => one.demand_mw)) {
      this.#set("buses", bus, { demand_mw: scaled(bus.demand_mw) });
    }
  }

  /** The cost of running, but not of starting. */
  scaleCost({ list, part }, factor) {
    const scaled = (value) =>
      Array.isArray(value)
        ? value.map(scaled)
        : value.cost == null
          ? value * factor
          : { ...value, cost: value.cost * factor };
    const keys = ["cost_quadratic", "cost_linear", "cost_constant", "cost_curve", "cost_adder"].filter(
      (key) => part[key] != null,
    );
    this.#set(list, part, Object.fromEntries(keys.map((key) => [key, scaled(part[key])])));
  }

  addCost({ list, part }, during, perMwh) {
    const key = list === "units" ? "cost_adder" : "cost_linear";
    this.#set(list, part, { [key]: this.#varied(part[key] ?? 0, during, (cost) => cost + perMwh) });
  }

  #takeLineOut(line, during) {
    if (during[1] - during[0] < this.horizon.periods.length) return this.#cancelFlow(line, during);
    this.#set("lines", line, { remove: true });
    const { contingencies, constraints = [] } = this.problem;
    if (Array.isArray(contingencies) && contingencies.includes(line.name)) {
      this.#replace(
        "contingencies",
        contingencies.filter((name) => name !== line.name),
      );
    }
    for (const rule of constraints.filter(({ flow = {} }) => Object.hasOwn(flow, line.name))) {
      this.#set("constraints", rule, {
        flow: Object.fromEntries(Object.entries(rule.flow).filter(([name]) => name !== line.name)),
      });
    }
  }

  /**
   * A problem has one network for all its periods. So a link beside the line is held at the opposite of the line's flow,
   * which leaves every other flow exactly as it would be with the line gone. That does not hold after a second loss, so
   * the emergency limits are lifted meanwhile.
   */
  #cancelFlow(line, during) {
    const { lines, links = [], constraints = [], contingencies = [] } = this.problem;
    const taken = new Set([...lines, ...links, ...constraints].map((part) => part.name));
    let name = `${shorten(line.name, 150)} out`;
    for (let n = 2; taken.has(name); n++) name = `${shorten(line.name, 150)} out ${n}`;
    const meanwhile = (series, value) => this.#varied(series, during, () => value);
    for (const other of contingencies.length ? lines : [line]) {
      const limit = other.emergency_limit_mw ?? other.limit_mw;
      if (limit != null) this.#set("lines", other, { emergency_limit_mw: meanwhile(limit, MOST_MW) });
    }
    if (line.limit_mw != null) this.#set("lines", line, { limit_mw: meanwhile(line.limit_mw, MOST_MW) });
    for (const rule of constraints.filter(({ flow = {} }) => Object.hasOwn(flow, line.name))) {
      this.#set("constraints", rule, { flow: { ...rule.flow, [name]: rule.flow[line.name] } });
    }
    const reach = Math.min(CANCELLING_PEAKS * Math.max(most(this.horizon.demand), 1), MOST_MW);
    const tags = { [OUTAGE_TAG]: line.name };
    this.#add("links", { name, from_bus: line.from_bus, to_bus: line.to_bus, max_mw: meanwhile(0, reach), tags });
    const flow = { [line.name]: 1, [name]: 1 };
    this.#add("constraints", { name, flow, min: meanwhile(-reach, 0), max: meanwhile(reach, 0), tags });
  }

  #varied(series, [first, end], change) {
    return this.horizon
      .expand(series)
      .map((value, period) => (period >= first && period < end ? change(value) : value));
  }

  #replace(key, value) {
    this.problem[key] = this.changes[key] = value;
  }

  #add(list, part) {
    (this.problem[list] ??= []).push(part);
    this.#set(list, part, part);
  }

  #set(list, part, values) {
    Object.assign(part, values);
    const changed = (this.changes[list] ??= []);
    let change = changed.find(({ name }) => name === part.name);
    if (!change) changed.push((change = { name: part.name }));
    if (part.remove) changed[changed.indexOf(change)] = { name: part.name, remove: true };
    else Object.assign(change, values);
  }
}
