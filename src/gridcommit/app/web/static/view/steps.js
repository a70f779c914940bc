// Charts of values that hold for a whole period, drawn as steps.

import { amount } from "./format.js";
import { plain } from "./plot.js";

/**
 * A figure of `series`, each `{label, colour, values}`: stacked areas, perhaps `hatched`, unless it is a `line`.
 * `marked` periods are shaded.
 */
export function stepFigure(horizon, series, { unit = "MW", format = amount, height = 260, inset, marked = [] } = {}) {
  const shade = ([first, last]) => ({
    type: "rect",
    ...{ x0: horizon.edges[first], x1: horizon.edges[last + 1], y0: 0, y1: 1, yref: "paper" },
    ...{ fillcolor: "rgba(198, 40, 40, 0.16)", line: { width: 0 } },
  });
  return {
    height,
    inset,
    traces: [...series.map((one) => steps(horizon, one)), readout(horizon, series, unit, format)],
    legend: series.map(({ label, colour, line, hatched }) => ({
      label,
      colour,
      shape: line ? "line" : hatched ? "hatched" : "block",
    })),
    layout: {
      xaxis: {
        ...horizon.axis(),
        showspikes: true,
        spikemode: "across",
        spikethickness: -2,
        spikedash: "solid",
        spikecolor: "#566575",
      },
      yaxis: { title: { text: unit, standoff: 10 }, rangemode: "tozero" },
      shapes: spans(marked).map(shade),
    },
  };
}

/** Periods as `[first, last]` runs. */
export function spans(periods) {
  const runs = [];
  for (const period of [...new Set(periods)].sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === period - 1) runs.at(-1)[1] = period;
    else runs.push([period, period]);
  }
  return runs;
}

function steps(horizon, { colour, values, line, hatched }) {
  const trace = { x: horizon.edges, y: [...values, values.at(-1)], mode: "lines", hoverinfo: "skip" };
  if (line) return { ...trace, line: { shape: "hv", color: colour, width: 2 } };
  const fillpattern = hatched ? { shape: "/", bgcolor: colour, fgcolor: "#fff", size: 7 } : {};
  return {
    ...trace,
    stackgroup: "areas",
    fillcolor: colour,
    fillpattern,
    line: { shape: "hv", width: 0, color: colour },
  };
}

/** One unseen point in the middle of each period carries the hover; the corners of steps would be half a period out. */
function readout(horizon, series, unit, format) {
  const text = horizon.periods.map((period) => {
    const shown = series.filter(({ values, line }) => line || values[period] > 1e-6).reverse();
    const lines = shown.map(
      ({ label, colour, values }) =>
        `<span style="color:${colour}">■</span> ${plain(label)}: <b>${format(values[period])}</b> ${unit}`,
    );
    return [`<b>${horizon.label(period)}</b>`, ...lines].join("<br>");
  });
  return { x: horizon.centres, y: series.at(-1).values, text, hoverinfo: "text", mode: "lines", line: { width: 0 } };
}
