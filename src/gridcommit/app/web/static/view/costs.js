// Where the money goes: by kind of cost, and by group of plants.

import { card, el } from "./dom.js";
import { energyOf } from "./fleet.js";
import { amount, money, sum } from "./format.js";
import { BLUE, RED } from "./plot.js";
import { numberColumn, table, textColumn } from "./table.js";

const KINDS = { fuel: "Fuel", startup: "Starts", shutdown: "Stops", renewables: "Renewables", penalties: "Penalties" };

export function costCard(schedule, groups, by) {
  const kinds = Object.entries(KINDS).map(([key, label]) => ({
    label,
    cost: schedule.costs[key],
    colour: key === "penalties" ? RED : BLUE,
  }));
  const plants = groups.map((group) => ({
    ...group,
    cost: sum(group.plants.map((plant) => plant.cost)),
    mwh: energyOf(group),
  }));
  const total = { label: el("b", {}, "Total"), cost: schedule.total_cost };
  const kindColumns = [textColumn("Kind", (row) => row.label), ...costColumns(kinds)];
  const plantColumns = [
    textColumn(by === "unit" ? "Unit" : "Group", (row) => row.label),
    ...costColumns(plants),
    numberColumn("MWh", (row) => amount(row.mwh)),
    numberColumn("Per MWh", (row) => money(row.mwh > 1e-6 ? row.cost / row.mwh : null)),
  ];
  const byKind = el("div", {}, table("Costs by kind", kindColumns, [...kinds, total]));
  return card("Costs", null, el("div.pair.apart", {}, byKind, table(`Costs by ${by}`, plantColumns, plants)));
}

function costColumns(rows) {
  const largest = Math.max(...rows.map((row) => row.cost), 1e-9);
  const bar = ({ cost, colour }) =>
    colour && el("span.bar", { style: `width: ${(100 * Math.max(cost, 0)) / largest}%; background: ${colour}` });
  return [{ title: "", kind: "share", cell: bar }, numberColumn("Cost", (row) => money(row.cost))];
}
