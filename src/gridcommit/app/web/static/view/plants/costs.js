// Where the money goes: by kind of cost, and by group of plants.

import { card, el } from "../base/dom.js";
import { amount, money } from "../base/format.js";
import { sum } from "../base/numbers.js";
import { numberColumn, table, textColumn } from "../base/table.js";
import { BLUE, RED } from "../charts/plot.js";
import { energyOf } from "./fleet.js";

export const COST_KINDS = {
  ...{ fuel: "Fuel", startup: "Starts", shutdown: "Stops", renewables: "Renewables", storage: "Stores" },
  ...{ reserves: "Reserve products", links: "Links", bids: "Bids", penalties: "Penalties" },
};

export function costCard(schedule, groups, by) {
  const shown = Object.entries(COST_KINDS).filter(([key]) => schedule.costs[key] || key === "penalties");
  const kinds = shown.map(([key, label]) => ({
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
