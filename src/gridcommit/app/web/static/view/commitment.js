// Who runs when: a row for each group of a large fleet, or for each unit, a page at a time.

import { card, el, select } from "./dom.js";
import { unitsOf } from "./fleet.js";
import { amount, count, sum } from "./format.js";
import { pager } from "./table.js";
import { plain, Plot } from "./plot.js";

const ROWS = 25;
const LABEL_LENGTH = 18;
const [OUTAGE, OFF] = [-2, -1];
const COLOURS = { outage: "#eab0a6", off: "#eef1f5", low: "#b5d3f0", high: "#123f73" };
const SCALE = [
  ...[
    [0, COLOURS.outage],
    [1 / 6, COLOURS.outage],
    [1 / 6, COLOURS.off],
    [0.5, COLOURS.off],
  ],
  ...[
    [0.5, COLOURS.low],
    [2 / 3, COLOURS.low],
    [1, COLOURS.high],
  ],
];

export function commitmentCard(groups, horizon) {
  const thermal = groups.filter((group) => unitsOf(group).length);
  const busiestFirst = (group) => unitsOf(group).sort((a, b) => sum(b.on) - sum(a.on));
  const units = thermal.flatMap(busiestFirst);
  const plot = new Plot("Heat map of the units that are on in each period");
  const showUnits = (page) =>
    plot.show(
      heatMap(
        page.map((unit) => unitRow(unit, horizon)),
        horizon,
        "output",
      ),
    );
  // Base load is at the bottom, as it is in the dispatch.
  if (units.length <= ROWS) return card("Commitment", null, showUnits(units.toReversed()).element);

  const pages = pager(ROWS, showUnits);
  const choices = thermal.map((group, index) => [index, `${group.label}: ${count(unitsOf(group).length, "unit")}`]);
  const choice = select([["", "All groups"], ...choices], { onchange: show });
  function show() {
    if (choice.value) return pages.over(busiestFirst(thermal[choice.value]));
    pages.element.hidden = true;
    plot.show(
      heatMap(
        thermal.toReversed().map((group) => groupRow(group, horizon)),
        horizon,
        "capacity on",
      ),
    );
  }
  show();
  const controls = el("div.row", {}, el("label.row", {}, "Show", choice), pages.element);
  return card("Commitment", controls, plot.element);
}

function unitRow(unit, horizon) {
  const cells = horizon.availability(unit).map((available, period) => {
    const mw = unit.output_mw[period];
    if (unit.on[period]) return [mw / (unit.max_mw || 1), `On: ${amount(mw)} of ${amount(unit.max_mw)} MW`];
    return available === null ? [OUTAGE, "Outage"] : [OFF, "Off"];
  });
  return { label: unit.name, cells };
}

function groupRow(group, horizon) {
  const units = unitsOf(group);
  const capacity = sum(units.map((unit) => unit.max_mw));
  const cells = horizon.periods.map((period) => {
    const running = units.filter((unit) => unit.on[period]);
    const mw = sum(running.map((unit) => unit.max_mw));
    const text = `${amount(running.length)} of ${count(units.length, "unit")} on`;
    return [running.length ? mw / (capacity || 1) : OFF, `${text}: ${amount(mw)} of ${amount(capacity)} MW`];
  });
  return { label: group.label, cells };
}

function heatMap(rows, horizon, measure) {
  const hover = (row) =>
    row.cells.map(([, text], period) => `<b>${plain(row.label)}</b><br>${horizon.label(period)}<br>${text}`);
  const z = rows.map((row) => row.cells.map(([value]) => value));
  // Rows are numbered, since Plotly would read a name like "2027-01" as a date.
  const y = rows.map((_, index) => index);
  const trace = {
    ...{ type: "heatmap", x: horizon.edges, y, z, zmin: OUTAGE, zmax: 1, colorscale: SCALE, showscale: false },
    ...{ xgap: innerWidth / horizon.periods.length > 12 ? 1 : 0, ygap: 2, text: rows.map(hover), hoverinfo: "text" },
  };
  const ticktext = rows.map((row) => plain(shorten(row.label)));
  return {
    height: 62 + rows.length * (rows.length > 12 ? 18 : 24),
    inset: true,
    traces: [trace],
    legend: [
      {
        label: `0 to 100% ${measure}`,
        colour: `linear-gradient(90deg, ${COLOURS.low}, ${COLOURS.high})`,
        shape: "ramp",
      },
      { label: "Off", colour: "#dfe4eb" },
      z.some((row) => row.includes(OUTAGE)) && { label: "Outage", colour: COLOURS.outage },
    ].filter(Boolean),
    layout: {
      hovermode: "closest",
      xaxis: horizon.axis(),
      yaxis: { tickvals: y, ticktext, range: [rows.length - 0.5, -0.5], ticks: "", showgrid: false, showline: false },
    },
  };
}

/** Names in a fleet tend to differ at their ends, so the middle goes. */
function shorten(name) {
  const letters = [...name];
  return letters.length <= LABEL_LENGTH
    ? name
    : [...letters.slice(0, LABEL_LENGTH - 8), "…", ...letters.slice(-7)].join("");
}
