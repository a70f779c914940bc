// Who runs when: a row for each group of a large fleet, or for each unit, a page at a time.

import { card, el, select } from "../base/dom.js";
import { amount, count, shorten } from "../base/format.js";
import { sum } from "../base/numbers.js";
import { pager } from "../base/table.js";
import { plain } from "../charts/plot.js";
import { unitsOf } from "./fleet.js";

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

export function commitmentCard(groups, zoom) {
  const thermal = groups.filter((group) => unitsOf(group).length);
  const busiestFirst = (group) => unitsOf(group).sort((a, b) => sum(b.on) - sum(a.on));
  const units = thermal.flatMap(busiestFirst);
  // Base load is at the bottom, as it is in the dispatch. With no units to show, the groups are shown.
  let shown = units.length <= ROWS ? units.toReversed() : null;
  const chart = zoom.chart("Heat map of the units that are on in each period", (frame) =>
    shown
      ? heatMap(
          shown.map((unit) => unitRow(unit, frame)),
          frame,
          "output",
        )
      : heatMap(
          thermal.toReversed().map((group) => groupRow(group, frame)),
          frame,
          "capacity on",
        ),
  );
  if (shown) return card("Commitment", null, chart.element);

  function show(page) {
    shown = page;
    chart.refresh();
  }
  const pages = pager(ROWS, show);
  const choices = thermal.map((group, index) => [index, `${group.label}: ${count(unitsOf(group).length, "unit")}`]);
  const onchange = () => {
    pages.element.hidden = true;
    if (choice.value) pages.over(busiestFirst(thermal[choice.value]));
    else show(null);
  };
  const choice = select([["", "All groups"], ...choices], { onchange });
  pages.element.hidden = true;
  const controls = el("div.row", {}, el("label.row", {}, "Show", choice), pages.element);
  return card("Commitment", controls, chart.element);
}

function unitRow(unit, frame) {
  const [on, output] = [frame.mean(unit.on), frame.mean(unit.output_mw)];
  const out = frame.lowest(frame.horizon.availability(unit).map((available) => available === null));
  const cells = output.map((mw, at) => {
    if (!on[at]) return out[at] ? [OUTAGE, "Outage"] : [OFF, "Off"];
    const time = frame.gathered ? `On ${amount(100 * on[at])}% of the time, mean` : "On";
    return [mw / (unit.max_mw || 1), `${time}: ${amount(mw)} of ${amount(unit.max_mw)} MW`];
  });
  return { label: unit.name, cells };
}

function groupRow(group, frame) {
  const units = unitsOf(group);
  const capacity = sum(units.map((unit) => unit.max_mw));
  const whileOn = (value) => frame.mean(frame.horizon.total(units, (unit) => unit.on.map((on) => on * value(unit))));
  const running = whileOn(() => 1);
  const cells = whileOn((unit) => unit.max_mw).map((mw, at) => {
    const text = `${amount(running[at])} of ${count(units.length, "unit")} on${frame.gathered ? ", mean" : ""}`;
    return [running[at] ? mw / (capacity || 1) : OFF, `${text}: ${amount(mw)} of ${amount(capacity)} MW`];
  });
  return { label: group.label, cells };
}

function heatMap(rows, frame, measure) {
  const hover = (row) =>
    row.cells.map(([, text], at) => `<b>${plain(row.label)}</b><br>${frame.labels[at]}<br>${text}`);
  const z = rows.map((row) => row.cells.map(([value]) => value));
  // Rows are numbered, since Plotly would read a name like "2027-01" as a date.
  const y = rows.map((_, index) => index);
  const trace = {
    ...{ type: "heatmap", x: frame.edges, y, z, zmin: OUTAGE, zmax: 1, colorscale: SCALE, showscale: false },
    ...{ xgap: innerWidth / frame.spans.length > 12 ? 1 : 0, ygap: 2, text: rows.map(hover), hoverinfo: "text" },
  };
  const ticktext = rows.map((row) => plain(shorten(row.label, LABEL_LENGTH)));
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
    ],
    layout: {
      hovermode: "closest",
      xaxis: frame.axis(),
      yaxis: { tickvals: y, ticktext, range: [rows.length - 0.5, -0.5], ticks: "", showgrid: false, showline: false },
    },
  };
}
