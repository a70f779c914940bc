// A problem as the service understood it, so that a misread shows before anything is solved.

import { card, el, figures, fill } from "../../view/base/dom.js";
import { amount, count, exact, range } from "../../view/base/format.js";
import { warningList } from "../../view/base/notices.js";
import { sum } from "../../view/base/numbers.js";
import { LISTS, plantsOf } from "../../view/base/parts.js";
import { numberColumn, pagedTable, textColumn } from "../../view/base/table.js";
import { Horizon } from "../../view/charts/horizon.js";
import { json } from "../api.js";
import { outlookPlot, reserveNeeded } from "../outlook.js";
import { valueText } from "../values.js";

const TITLES = {
  fuel: "Fuel",
  bus: "Bus",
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
const PENALTIES = {
  shortfall_penalty: "shortfall",
  surplus_penalty: "surplus",
  reserve_penalty: "reserve",
  overload_penalty: "overload",
};

export class Preview {
  element = el("div.stack");
  state = el("span.muted", { role: "status" });
  /** Whether the input is known to give the job no name. */
  nameless = false;
  #reading = null;
  #shown;

  /** `shown` dresses a warning. */
  constructor(shown) {
    this.#shown = shown;
  }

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
    fill(
      this.element,
      heading,
      warningList(warnings, { shown: this.#shown, open: 5 }),
      problemFigures(problem),
      problemCards(problem),
    );
    this.element.ariaBusy = false;
    const network = problem.buses?.length ? `, ${count(problem.buses.length, "bus", "buses")}` : "";
    const size = `${fleetSize(problem)}${network} and ${count(new Horizon(problem).periods.length, "period")}`;
    fill(this.state, `Read ${size}${warnings.length ? `, with ${count(warnings.length, "warning")} below` : ""}.`);
  }
}

const fleetSize = (problem) =>
  problem.units?.length ? count(problem.units.length, "unit") : count(plantsOf(problem).length, "plant");

function problemFigures(problem) {
  const horizon = new Horizon(problem);
  const { units = [], buses = [], lines = [], reserves = [], contingencies = [] } = problem;
  const losses =
    contingencies === "all" ? "Any one may be lost" : count(contingencies.length, "contingency", "contingencies");
  const others = plantsOf(problem).length - units.length;
  const capacity = sum(units.map((unit) => unit.max_mw));
  const reserve = reserveNeeded(problem, horizon);
  const from = horizon.dated ? `, from ${horizon.time(0)}` : "";
  const penalties = Object.entries(PENALTIES).filter(([key]) => problem[key] != null);
  const priced = penalties.map(([key, rule]) => `${rule} ${exact(problem[key])}`).join(", ");
  return figures([
    [
      "Fleet",
      fleetSize(problem),
      units.length > 0 && `${amount(capacity)} MW${others ? `, and ${count(others, "other plant")}` : ""}`,
    ],
    buses.length > 0 && ["Network", count(buses.length, "bus", "buses"), `${count(lines.length, "line")}. ${losses}`],
    ["Horizon", count(horizon.periods.length, "period"), `${exact(horizon.minutes)} min each${from}`],
    ["Demand", `${range(horizon.demand)} MW`, `${amount(sum(horizon.demand) * horizon.hours)} MWh`],
    reserve.some(Boolean)
      ? ["Reserve", `${range(reserve)} MW`, `By the ${problem.reserve_rule ?? "deliverable"} rule`]
      : reserves.length
        ? ["Reserve", count(reserves.length, "product"), "Listed below"]
        : ["Reserve", "None", "No reserve will be held"],
    ["Penalties", priced ? "Priced" : "None", priced ? `Per MWh: ${priced}` : "Every rule is hard"],
  ]);
}

function problemCards(problem) {
  const given = Object.entries(LISTS).filter(([list]) => problem[list]?.length);
  return [
    card("Demand and capacity", null, outlookPlot(problem)),
    given.map(([list, title]) => partCard(title, problem[list])),
  ];
}

function partCard(title, parts) {
  const keys = new Set([...Object.keys(TITLES), ...parts.flatMap(Object.keys)]);
  const given = [...keys].filter((key) => !["name", "tags"].includes(key) && parts.some((part) => part[key] != null));
  const column = (key) => {
    const text = parts.some((part) => typeof part[key] === "string");
    return (text ? textColumn : numberColumn)(TITLES[key] ?? titleOf(key), (part) => valueText(key, part[key]));
  };
  const columns = [textColumn("Name", (part) => part.name), ...given.map(column)];
  const words = (part) => `${part.name} ${part.fuel ?? ""}`;
  return card(title, null, pagedTable(title, columns, parts, { size: 10, words }));
}

const titleOf = (key) => (key[0].toUpperCase() + key.slice(1)).replaceAll("_", " ").replace(" mw", " MW");
