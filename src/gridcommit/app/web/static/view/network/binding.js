// The lines that bind, the outage that makes each bind, and what it costs.

import { button, el } from "../base/dom.js";
import { amount, money } from "../base/format.js";
import { used } from "../base/numbers.js";
import { numberColumn, pagedTable, textColumn } from "../base/table.js";

export function bindingNow(grid, period, visit) {
  return listing("Lines that bind in this period", grid.bindingIn(period), visit, "Over MW", [
    numberColumn("Limit MW", (row) => amount(row.limit)),
    numberColumn("Price", (row) => money(row.price)),
  ]);
}

export function bindingThroughout(grid, { first, end }, visit) {
  const whole = end - first === grid.horizon.periods.length;
  const title = `Lines that bind over ${whole ? "the horizon" : "the time shown"}`;
  return listing(title, grid.bindingOver(first, end), visit, "Over MWh", [
    numberColumn("Hours", (row) => amount(row.hours)),
    numberColumn("Rent", (row) => amount(row.rent)),
  ]);
}

function listing(title, rows, visit, overload, figureColumns) {
  const columns = [
    textColumn("Line", ({ line, period }) => button(line.name, () => visit(line, period), { class: "link" })),
    textColumn("On loss of", (row) => row.lost ?? el("span.muted", {}, "none")),
    ...figureColumns,
    used(rows.map((row) => row.overload)) && numberColumn(overload, (row) => amount(row.overload)),
  ];
  const content = rows.length ? pagedTable(title, columns, rows, { size: 5 }) : el("p.muted", {}, "None.");
  return [el("h3", {}, title), content];
}
