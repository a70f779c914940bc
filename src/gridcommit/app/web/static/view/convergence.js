// The cost coming down and the bound coming up, live and afterwards.

import { card, el } from "./base/dom.js";
import { amount, count, duration, money } from "./base/format.js";
import { numberColumn, pagedTable, textColumn } from "./base/table.js";
import { BLUE, ORANGE, Plot } from "./charts/plot.js";

const LINES = [
  { key: "cost", label: "Best cost", colour: BLUE },
  { key: "lower_bound", label: "Lower bound", colour: ORANGE },
];

export const convergencePlot = () => new Plot("Best cost and lower bound against time");

/** `points` are `{seconds, cost, lower_bound}`; the lines run on to `seconds`. */
export function convergenceFigure(points, seconds) {
  const lines = LINES.filter(({ key }) => points.some((point) => point[key] != null));
  const end = Math.max(seconds, points.at(-1)?.seconds ?? 0, 0.01);
  const traces = lines.map(({ key, label, colour }) => {
    const known = [...points, { ...points.at(-1), seconds: end }].filter((point) => point[key] != null);
    return {
      x: known.map((point) => point.seconds),
      y: known.map((point) => point[key]),
      text: known.map((point) => `${label}: <b>${money(point[key])}</b> at ${duration(point.seconds)}`),
      hoverinfo: "text",
      mode: "lines+markers",
      line: { shape: "hv", color: colour, width: 2 },
      marker: { size: 4 },
    };
  });
  const xaxis = { title: { text: "Seconds" }, range: [0, end * 1.02] };
  const yaxis = { title: { text: "Cost", standoff: 10 }, range: costRange(points), fixedrange: false };
  const legend = lines.map((line) => ({ ...line, shape: "line" }));
  return { height: 260, traces, legend, layout: { xaxis, yaxis } };
}

/** A first bound can be so far below that the rest would be one flat line, so the axis leaves it out. */
function costRange(points) {
  const values = (key) => points.map((point) => point[key]).filter((value) => value != null);
  const [costs, bounds] = [values("cost"), values("lower_bound")];
  if (!costs.length) return undefined;
  const [best, high] = [costs.at(-1), costs[0]];
  const reach = Math.max(2 * (high - best), 4 * (best - (bounds.at(-1) ?? best)), 0.002 * Math.abs(best));
  const low = Math.min(best, bounds.find((bound) => bound >= best - reach) ?? best);
  const margin = 0.08 * (high - low) || 0.001 * Math.abs(best) || 1;
  return [low - margin, high + margin];
}

export function statisticsCard({ best, average, worst, std_dev, runs }) {
  const run = runs.find(({ cost }) => cost === best) ?? runs[0];
  const plot = convergencePlot().show(convergenceFigure(run.convergence, run.seconds));
  const effort = run.generations ? `, ${count(run.generations, "generation")}` : "";
  if (runs.length === 1) return card("Convergence", `${duration(run.seconds)}${effort}`, plot.element);
  const columns = [
    textColumn("Seed", ({ seed }) => seed),
    numberColumn("Cost", ({ cost }) => money(cost)),
    numberColumn("Time", ({ seconds }) => duration(seconds)),
    numberColumn("Generations", ({ generations }) => amount(generations)),
    numberColumn("Evaluations", ({ evaluations }) => amount(evaluations)),
  ];
  const spread = `Best ${money(best)}, average ${money(average)}, worst ${money(worst)}, deviation ${money(std_dev)}.`;
  const note = `The best of ${runs.length} runs, seed ${run.seed}`;
  return card("Convergence", note, plot.element, el("p", {}, spread), pagedTable("Runs", columns, runs));
}
