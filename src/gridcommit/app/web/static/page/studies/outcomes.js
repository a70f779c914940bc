// Two schedules side by side. A side is `{job, problem, schedule}`, and `difference` is the service's B − A.

import { card, el, figures } from "../../view/base/dom.js";
import { amount, gapPercent, money, signed } from "../../view/base/format.js";
import { most, sum, used } from "../../view/base/numbers.js";
import { numberColumn, pagedTable, table, textColumn } from "../../view/base/table.js";
import { Horizon } from "../../view/charts/horizon.js";
import { BLUE, ORANGE } from "../../view/charts/plot.js";
import { stepFigure } from "../../view/charts/steps.js";
import { Zoom } from "../../view/charts/zoom.js";
import { LEAST_MWH, missNotice, outageNotice } from "../../view/headline.js";
import { Grid } from "../../view/network/grid.js";
import { COST_KINDS } from "../../view/plants/costs.js";
import { dispatchSeries } from "../../view/plants/dispatch.js";
import { groupings, groupPlants, solvedPlants } from "../../view/plants/fleet.js";
import { PRICE } from "../../view/prices.js";
import { differenceCard } from "./differences.js";

export function outcomeCards(sides, difference) {
  const [a, b] = sides.map((side) => {
    const horizon = new Horizon(side.problem);
    const grid = new Grid(side.problem, side.schedule, horizon);
    return { ...side, horizon, grid, plants: solvedPlants(side.problem, side.schedule, horizon) };
  });
  const together =
    a.horizon.periods.length === b.horizon.periods.length &&
    ["start", "minutes"].every((key) => a.horizon[key] === b.horizon[key]);
  const zoom = new Zoom(a.horizon);
  const zooms = [zoom, together ? zoom : new Zoom(b.horizon)];
  const change = signed(difference.total_cost, money);
  return [
    [a, b].map(({ problem, schedule }, side) =>
      missNotice(problem, schedule, `${"AB"[side]} does not keep every rule`),
    ),
    figures([
      ["Cost of A", money(a.schedule.total_cost), `Proven gap ${gapPercent(a.schedule.gap)}`],
      ["Cost of B", money(b.schedule.total_cost), `Proven gap ${gapPercent(b.schedule.gap)}`],
      ["B − A", change, certainty(a.schedule, b.schedule)],
    ]),
    outageNotice(b.problem) || outageNotice(a.problem),
    differenceCard(a.problem, b.problem),
    el(
      "div.stack",
      {},
      [...new Set(zooms)].map(({ element }) => element),
      dispatchPair([a, b], zooms),
      together && priceOverlay(a, b, zoom),
    ),
    el("div.pair", {}, totalsCard(a, b), el("div.stack", {}, plantChanges(difference.plants), lineChanges(a, b))),
  ];
}

/** A difference inside the gaps may come from the search, and not from the change. */
function certainty(a, b) {
  if (a.lower_bound == null || b.lower_bound == null) return "No bound is proved";
  const [low, high] = [b.lower_bound - a.total_cost, b.total_cost - a.lower_bound];
  if (high - low < 0.5) return "Both are optimal";
  return `${low < 0 && high > 0 ? "Within the gaps. " : ""}Between the optima: ${signed(low)} to ${signed(high)}`;
}

/** One grouping and one scale for both, so that they can be read against each other. */
function dispatchPair(sides, zooms) {
  const by = groupings(sides.reduce((a, b) => (b.plants.length > a.plants.length ? b : a)).plants)[0];
  const groups = groupPlants(
    sides.flatMap((side) => side.plants),
    by,
  );
  const stacks = sides.map(({ plants, schedule, horizon }) => {
    const own = new Set(plants);
    const part = (group) => ({ ...group, plants: group.plants.filter((plant) => own.has(plant)) });
    return dispatchSeries(groups.map(part), schedule, horizon).filter(Boolean);
  });
  const reach = (below) =>
    most(
      stacks.map((series, side) => {
        const areas = series.filter((one) => !one.line && Boolean(one.below) === below);
        return most(zooms[side].frame.power(sides[side].horizon.total(areas, (one) => one.values)));
      }),
    );
  const cards = stacks.map((series, side) => {
    const title = `Dispatch of ${"AB"[side]}`;
    const chart = zooms[side].chart(title, (frame) => {
      const figure = stepFigure(frame, series, { height: 300 });
      if (zooms[0] === zooms[1] || !zooms.some((zoom) => zoom.long))
        figure.layout.yaxis.range = [-1.05 * reach(true), 1.05 * reach(false)];
      return figure;
    });
    return card(title, null, chart.element);
  });
  return el("div.pair", {}, cards);
}

function priceOverlay(a, b, zoom) {
  const series = [
    { label: "A", colour: BLUE, values: a.schedule.periods.energy_price, line: true },
    { label: "B", colour: ORANGE, values: b.schedule.periods.energy_price, line: true, dashed: true },
  ];
  const chart = zoom.chart("The energy price of both", (frame) => stepFigure(frame, series, { ...PRICE, height: 200 }));
  return card("Energy price", null, chart.element);
}

function totalsCard(a, b) {
  const row = (label, of, format = amount) => ({ label, format, a: of(a), b: of(b) });
  const curtailed = ({ plants, horizon }) =>
    sum(
      plants
        .filter(({ kind }) => kind === "renewable")
        .map((plant) => sum(horizon.expand(plant.max_mw)) * horizon.hours - plant.mwh),
    );
  const rows = [
    ...Object.entries(COST_KINDS).map(([key, label]) => row(label, ({ schedule }) => schedule.costs[key] ?? 0, money)),
    row("Demand MWh", ({ horizon }) => sum(horizon.demand) * horizon.hours),
    row("Unserved MWh", ({ job }) => job.unserved_mwh),
    row("Overload MWh", ({ job }) => job.overload_mwh),
    row("Curtailed MWh", curtailed),
    row("Mean price", ({ schedule: { periods } }) => sum(periods.energy_price) / periods.energy_price.length, money),
    row("Highest price", ({ schedule }) => most(schedule.periods.energy_price), money),
  ];
  const shown = rows.filter((one) => used([one.a, one.b].map(Math.abs)));
  return card("Costs and totals", null, table("Costs and totals", sideColumns(""), shown));
}

const sideColumns = (title) => [
  textColumn(title, (row) => row.label),
  numberColumn("A", (row) => row.format(row.a)),
  numberColumn("B", (row) => row.format(row.b)),
  numberColumn("B − A", (row) => signed(row.b - row.a, row.format)),
];

function plantChanges(plants) {
  const moved = plants.filter((plant) => Math.abs(plant.energy_mwh) >= LEAST_MWH || plant.starts || plant.hours_on);
  const columns = [
    textColumn("Plant", (plant) => plant.name),
    numberColumn("MWh", (plant) => signed(plant.energy_mwh)),
    numberColumn("Starts", (plant) => signed(plant.starts)),
    numberColumn("Hours on", (plant) => signed(plant.hours_on)),
  ];
  moved.sort((x, y) => Math.abs(y.energy_mwh) - Math.abs(x.energy_mwh));
  const title = "Plants that change";
  return card(title, "B − A", pagedTable(title, columns, moved, { size: 8, words: (plant) => plant.name }));
}

function lineChanges(...sides) {
  const [a, b] = sides.map(({ grid }) => new Map(grid.bindingOver().map(({ line, rent }) => [line.name, rent])));
  const rows = [...new Set([...a.keys(), ...b.keys()])].map((label) => ({
    label,
    format: amount,
    a: a.get(label) ?? 0,
    b: b.get(label) ?? 0,
  }));
  rows.sort((x, y) => Math.abs(y.b - y.a) - Math.abs(x.b - x.a));
  const title = "Rent of the lines that bind";
  return rows.length > 0 && card(title, null, pagedTable(title, sideColumns("Line"), rows, { size: 6 }));
}
