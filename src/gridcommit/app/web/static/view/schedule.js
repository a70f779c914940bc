// A whole schedule, as the job's page and the report show it.

import { commitmentCard } from "./commitment.js";
import { costCard } from "./costs.js";
import { card, el, figures, fill, select } from "./dom.js";
import { groupings, groupPlants, solvedPlants } from "./fleet.js";
import { amount, count, gapPercent, money, sum } from "./format.js";
import { Horizon } from "./horizon.js";
import { BLUE, INK, ORANGE, Plot, RED } from "./plot.js";
import { stepFigure } from "./steps.js";
import { numberColumn, pagedTable, textColumn } from "./table.js";

const STOP_REASONS = {
  gap: "Reached the gap asked for",
  time_limit: "Stopped at the time limit",
  generations: "Ran all its generations",
  cancelled: "Cancelled; the best found is kept",
  exhausted: "Nothing was left to try",
};
const MISSED = { colour: RED, hatched: true };
const used = (values) => values.some((value) => value > 1e-6);

export function scheduleFigures(problem, schedule) {
  const { total_cost, lower_bound, gap, stop_reason, periods, units } = schedule;
  const horizon = new Horizon(problem);
  const served = (sum(periods.demand_mw) - sum(periods.shortfall_mw)) * horizon.hours;
  const peak = Math.max(...periods.demand_mw);
  const running = units.filter((unit) => unit.on.includes(true)).length;
  return figures([
    ["Total cost", money(total_cost), served > 0 && `${money(total_cost / served)} per MWh served`],
    ["Lower bound", money(lower_bound), lower_bound == null ? "None was proved" : "No schedule costs less"],
    ["Proven gap", gapPercent(gap), STOP_REASONS[stop_reason]],
    ["Peak demand", `${amount(peak)} MW`, horizon.label(periods.demand_mw.indexOf(peak))],
    ["Units used", `${amount(running)} of ${amount(units.length)}`, `Over ${count(horizon.periods.length, "period")}`],
  ]);
}

export function scheduleView(problem, schedule) {
  const horizon = new Horizon(problem);
  const plants = solvedPlants(problem, schedule, horizon);
  const ways = groupings(plants);
  const dispatch = new Plot("Output stacked under the demand line");
  const [commitment, costs] = [el("div"), el("div")];
  function group(by) {
    const groups = groupPlants(plants, by);
    dispatch.show(dispatchFigure(groups, schedule.periods, horizon));
    fill(commitment, commitmentCard(groups, horizon));
    fill(costs, costCard(schedule, groups, by));
  }
  group(ways[0]);
  const choice = select(
    ways.map((way) => [way, way]),
    { onchange: () => group(choice.value) },
  );
  const control = ways.length > 1 && el("label.row", {}, "Group by", choice);
  return el(
    "div.stack",
    {},
    card("Dispatch", control, dispatch.element),
    commitment,
    el("div.pair", {}, reserveCard(schedule.periods, horizon), priceCard(schedule.periods, horizon)),
    costs,
    el("details.card", {}, el("summary", {}, "Figures for each unit"), plantTable(plants, horizon)),
    el(
      "details.card",
      {},
      el("summary", {}, "Figures for each period"),
      periodTable(plants, schedule.periods, horizon),
    ),
  );
}

function dispatchFigure(groups, periods, horizon) {
  const series = [
    ...groups.map((group) => ({ ...group, values: horizon.total(group.plants, (plant) => plant.output_mw) })),
    used(periods.shortfall_mw) && { label: "Unserved demand", ...MISSED, values: periods.shortfall_mw },
    { label: "Demand", colour: INK, values: periods.demand_mw, line: true },
  ];
  return stepFigure(horizon, series.filter(Boolean), { height: 340, inset: true });
}

function reserveCard(periods, horizon) {
  const series = [
    { label: "Held", colour: "#a9cbec", values: periods.reserve_mw },
    used(periods.reserve_shortfall_mw) && { label: "Missing", ...MISSED, values: periods.reserve_shortfall_mw },
    { label: "Needed", colour: INK, values: periods.reserve_required_mw, line: true },
  ];
  const plot = new Plot("Spinning reserve held against the need").show(stepFigure(horizon, series.filter(Boolean)));
  return card("Reserve", "Spinning, from thermal units", plot.element);
}

function priceCard(periods, horizon) {
  const series = [
    { label: "Reserve", colour: ORANGE, values: periods.reserve_price, line: true },
    { label: "Energy", colour: BLUE, values: periods.energy_price, line: true },
  ];
  const plot = new Plot("Energy and reserve prices").show(
    stepFigure(horizon, series, { unit: "per MWh", format: money }),
  );
  return card("Prices", "Marginal, with the commitment held fixed", plot.element);
}

function plantTable(plants, horizon) {
  const columns = [
    textColumn("Name", (plant) => plant.name),
    plants.some((plant) => plant.fuel) && textColumn("Fuel", (plant) => plant.fuel),
    numberColumn("Hours on", (plant) => amount(plant.thermal ? sum(plant.on) * horizon.hours : null)),
    numberColumn("Starts", (plant) => amount(plant.starts)),
    numberColumn("Peak MW", (plant) => amount(Math.max(...plant.output_mw))),
    numberColumn("MWh", (plant) => amount(plant.mwh)),
    numberColumn("Cost", (plant) => money(plant.cost)),
  ];
  const words = (plant) => `${plant.name} ${plant.fuel ?? ""}`;
  return pagedTable("Figures for each unit", columns.filter(Boolean), plants, { words });
}

function periodTable(plants, periods, horizon) {
  const units = plants.filter((plant) => plant.thermal);
  const renewables = plants.filter((plant) => !plant.thermal);
  const curtailed = (plant) => horizon.expand(plant.max_mw).map((mw, period) => mw - plant.output_mw[period]);
  const unitsOn = horizon.total(units, (unit) => unit.on);
  const column = (title, values, format = amount) => numberColumn(title, (period) => format(values[period]));
  const ifUsed = (title, values) => used(values) && column(title, values);
  const columns = [
    textColumn("Period", (period) => period),
    horizon.dated && textColumn("Starts at", (period) => horizon.time(period)),
    column("Demand MW", periods.demand_mw),
    ifUsed("Unserved MW", periods.shortfall_mw),
    ifUsed("Surplus MW", periods.surplus_mw),
    ifUsed("Curtailed MW", horizon.total(renewables, curtailed)),
    column("Units on", unitsOn),
    column("Reserve MW", periods.reserve_mw),
    column("Needed MW", periods.reserve_required_mw),
    column("Energy price", periods.energy_price, money),
    column("Reserve price", periods.reserve_price, money),
  ];
  return pagedTable("Figures for each period", columns.filter(Boolean), horizon.periods, { size: 24 });
}
