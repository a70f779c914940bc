// A problem as the service understood it, so that a misread shows before anything is solved.

import { card, el, figures, fill } from "../view/dom.js";
import { amount, count, exact, sum } from "../view/format.js";
import { Horizon } from "../view/horizon.js";
import { warningList } from "../view/notices.js";
import { numberColumn, pagedTable, textColumn } from "../view/table.js";
import { json } from "./api.js";
import { outlookPlot, reserveNeeded } from "./outlook.js";

const TITLES = {
  fuel: "Fuel",
  min_mw: "Min MW",
  max_mw: "Max MW",
  available_mw: "Available MW",
  cost_quadratic: "Cost per MW²h",
  cost_linear: "Cost per MWh",
  cost_constant: "Cost per hour",
  cost_curve: "Cost curve (MW: per hour)",
  hot_start_cost: "Hot start",
  cold_start_cost: "Cold start",
  cold_start_hours: "Cold start h",
  startup_costs: "Start costs (h off: cost)",
  shutdown_cost: "Stop cost",
  min_up_hours: "Min up h",
  min_down_hours: "Min down h",
  initial_hours: "Initial h",
  initial_mw: "Initial MW",
  ramp_up_mw_per_hour: "Ramp up MW/h",
  ramp_down_mw_per_hour: "Ramp down MW/h",
  startup_limit_mw: "Start limit MW",
  shutdown_limit_mw: "Stop limit MW",
  must_run: "Must run",
  fixed_status: "Fixed periods",
  base_unit: "Base unit",
};
const PENALTIES = { shortfall_penalty: "shortfall", surplus_penalty: "surplus", reserve_penalty: "reserve" };

export class Preview {
  element = el("div.stack");
  state = el("span.muted", { role: "status" });
  /** Whether the input is known to give the job no name. */
  nameless = false;
  #reading = null;

  clear(reason) {
    this.#reading?.abort();
    fill(this.element);
    fill(this.state, reason);
  }

  /** Only the latest form counts: an answer about an earlier one is dropped. */
  async read(form) {
    this.#reading?.abort();
    const { signal } = (this.#reading = new AbortController());
    this.nameless = false;
    this.element.ariaBusy = true;
    fill(this.state, "Reading…");
    const { name, problem, warnings } = await json("problems", { method: "POST", body: form, signal }).catch(
      (error) => {
        signal.throwIfAborted();
        this.clear("Not read: see below.");
        throw error;
      },
    );
    this.nameless = name === null;
    const heading = el("h2.divider", {}, "How it was read");
    fill(this.element, heading, warningList(warnings), problemFigures(problem), problemCards(problem));
    this.element.ariaBusy = false;
    const size = `${count(problem.units.length, "unit")} and ${count(problem.demand_mw.length, "period")}`;
    fill(this.state, `Read ${size}${warnings.length ? `, with ${count(warnings.length, "warning")} below` : ""}.`);
  }
}

function problemFigures(problem) {
  const horizon = new Horizon(problem);
  const capacity = sum(problem.units.map((unit) => unit.max_mw));
  const reserve = reserveNeeded(problem, horizon);
  const from = horizon.dated ? `, from ${horizon.time(0)}` : "";
  const penalties = Object.entries(PENALTIES).filter(([key]) => problem[key] != null);
  const priced = penalties.map(([key, rule]) => `${rule} ${exact(problem[key])}`).join(", ");
  return figures([
    ["Fleet", count(problem.units.length, "unit"), `${amount(capacity)} MW`],
    ["Horizon", count(horizon.periods.length, "period"), `${exact(horizon.minutes)} min each${from}`],
    ["Demand", `${range(problem.demand_mw)} MW`, `${amount(sum(problem.demand_mw) * horizon.hours)} MWh`],
    reserve.some(Boolean)
      ? ["Reserve", `${range(reserve)} MW`, `By the ${problem.reserve_rule ?? "deliverable"} rule`]
      : ["Reserve", "None", "No reserve will be held"],
    ["Penalties", priced ? "Priced" : "None", priced ? `Per MWh: ${priced}` : "Every rule is hard"],
  ]);
}

function problemCards(problem) {
  return [
    card("Demand and capacity", null, outlookPlot(problem)),
    plantCard("Units", problem.units),
    problem.renewables?.length ? plantCard("Renewables", problem.renewables) : null,
  ];
}

function plantCard(title, plants) {
  const given = Object.keys(TITLES).filter((key) => plants.some((plant) => plant[key] != null));
  const column = (key) => (key === "fuel" ? textColumn : numberColumn)(TITLES[key], (plant) => cell(key, plant[key]));
  const columns = [textColumn("Name", (plant) => plant.name), ...given.map(column)];
  const words = (plant) => `${plant.name} ${plant.fuel ?? ""}`;
  return card(title, null, pagedTable(title, columns, plants, { size: 10, words }));
}

function cell(key, value) {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (!Array.isArray(value)) return exact(value);
  if (key === "fixed_status") {
    const periods = (status) => value.filter((fixed) => fixed === status).length;
    return `${periods(true)} on, ${periods(false)} off`;
  }
  if (typeof value[0] === "number") return range(value);
  const points = value.map((point) => `${amount(point.mw ?? point.after_hours)}: ${amount(point.cost)}`);
  return (points.length > 4 ? [...points.slice(0, 2), "…", points.at(-1)] : points).join("; ");
}

function range(values) {
  const [low, high] = [amount(Math.min(...values)), amount(Math.max(...values))];
  return low === high ? low : `${low}–${high}`;
}
