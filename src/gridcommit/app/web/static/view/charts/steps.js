// Charts of values that hold for a whole period, day or month, drawn as steps.

import { amount } from "../base/format.js";
import { NOISE } from "../base/numbers.js";
import { plain } from "./plot.js";

/**
 * A figure of `series`, each `{label, colour, values}` with a value for every period of the horizon. They are stacked
 * areas, perhaps `hatched` or `below` the axis, unless one is a `line` (perhaps `dashed`) or a band that reaches down to
 * `lows`. With a `unit`, days and months show the mean; without, the values are MW, and they show the MWh.
 * `marked` periods are shaded.
 */
export function stepFigure(frame, given, { unit, format = amount, height = 260, inset, marked = [] } = {}) {
  const gather = unit ? frame.mean : frame.power;
  const series = given.filter(Boolean).map((one) => ({
    ...one,
    values: (one.lows ? frame.highest : gather)(one.values),
    lows: one.lows && frame.lowest(one.lows),
  }));
  const title = unit && frame.gathered ? `${unit} (mean)` : (unit ?? frame.powerUnit);
  const shade = ([first, last]) => ({
    type: "rect",
    ...{ x0: frame.horizon.position(first), x1: frame.horizon.position(last + 1), y0: 0, y1: 1, yref: "paper" },
    ...{ fillcolor: "rgba(198, 40, 40, 0.16)", line: { width: 0 } },
  });
  const spike = { showspikes: true, spikemode: "across", spikethickness: -2, spikedash: "solid" };
  return {
    height,
    inset,
    traces: [
      ...series.flatMap((one) => steps(frame, one)),
      readout(frame, series, unit ?? (frame.gathered ? "MWh" : "MW"), format),
    ],
    legend: series.map(({ label, colour, line, dashed, hatched }) => ({
      label,
      colour,
      shape: dashed ? "dashed" : line ? "line" : hatched ? "hatched" : "block",
    })),
    layout: {
      xaxis: { ...frame.axis(), ...spike, spikecolor: "#566575" },
      yaxis: { title: { text: title, standoff: 10 }, rangemode: "tozero" },
      shapes: runs(marked).map(shade),
    },
  };
}

/** Periods as `[first, last]` runs. */
export function runs(periods) {
  const found = [];
  for (const period of [...new Set(periods)].sort((a, b) => a - b)) {
    if (found.at(-1)?.[1] === period - 1) found.at(-1)[1] = period;
    else found.push([period, period]);
  }
  return found;
}

function steps(frame, { colour, values, lows, line, dashed, hatched, below }) {
  const trace = (heights, width = 0) => ({
    ...{ x: frame.edges, y: [...heights, heights.at(-1)], mode: "lines", hoverinfo: "skip" },
    line: { shape: "hv", color: colour, width, dash: dashed ? "dot" : "solid" },
  });
  if (line) return trace(values, values.length > 200 ? 1.2 : 2);
  if (lows) return [trace(lows), { ...trace(values), fill: "tonexty", fillcolor: colour }];
  const fillpattern = hatched ? { shape: "/", bgcolor: colour, fgcolor: "#fff", size: 7 } : {};
  const area = trace(below ? values.map((value) => -value) : values);
  return { ...area, stackgroup: below ? "below" : "areas", fillcolor: colour, fillpattern };
}

/** One unseen point in the middle of each step carries the hover; their corners would be half a step out. */
function readout(frame, series, unit, format) {
  const text = frame.labels.map((when, at) => {
    const shown = series.filter(
      ({ values, lows, line }) => Number.isFinite(values[at]) && (line || lows || Math.abs(values[at]) > NOISE),
    );
    const lines = shown.reverse().map(({ label, colour, values, lows }) => {
      const value = `${lows ? `${format(lows[at])} to ` : ""}${format(values[at])}`;
      return `<span style="color:${colour}">■</span> ${plain(label)}: <b>${value}</b> ${unit}`;
    });
    return [`<b>${when}</b>`, ...lines].join("<br>");
  });
  return { x: frame.centres, y: series.at(-1).values, text, hoverinfo: "text", mode: "lines", line: { width: 0 } };
}
