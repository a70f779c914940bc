// A user's own rules: where they bind, and at what price.

import { card, el, select } from "./base/dom.js";
import { amount, count, money, range } from "./base/format.js";
import { most, NOISE, used } from "./base/numbers.js";
import { numberColumn, pagedTable, textColumn } from "./base/table.js";
import { BLUE, INK, ORANGE, RED } from "./charts/plot.js";
import { stepFigure } from "./charts/steps.js";

const TOLERANCE = 0.01;
const at = (series, window) => (Array.isArray(series) ? series[window] : series);

/** By how much each period or window is outside the bounds. */
export function missesOf({ value, min, max }) {
  const miss = (one, window) => Math.max((at(min, window) ?? one) - one, one - (at(max, window) ?? one), 0);
  return value.map((one, window) => (miss(one, window) > TOLERANCE + 1e-7 * Math.abs(one) ? miss(one, window) : 0));
}

export function constraintCard(constraints, zoom) {
  const { horizon } = zoom;
  const binding = (rule) => rule.price.filter((price) => Math.abs(price) > NOISE).length;
  const dearest = (rule) => rule.price.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  const rules = constraints.toSorted((a, b) => Math.abs(dearest(b)) - Math.abs(dearest(a)));
  const bound = (series) => (series == null ? "none" : range([series].flat()));
  const columns = [
    textColumn("Constraint", (rule) => rule.name),
    numberColumn("Largest price", (rule) => money(dearest(rule))),
    numberColumn("Over", (rule) => (rule.window_hours ? count(rule.window_hours, "hour") : "a period")),
    numberColumn("Value", (rule) => range(rule.value)),
    numberColumn("Min", (rule) => bound(rule.min)),
    numberColumn("Max", (rule) => bound(rule.max)),
    numberColumn("Binds in", (rule) => `${amount(binding(rule))} of ${amount(rule.value.length)}`),
    rules.some((rule) => used(missesOf(rule))) && numberColumn("Missed by", (rule) => amount(most(missesOf(rule)))),
  ];
  const list = pagedTable("Constraints", columns, rules, { size: 8, words: (rule) => rule.name });
  const note = "A price is the change in cost when the bounds rise by one";
  const varying = rules.filter((rule) => rule.value.length > 1);
  if (!varying.length) return card("Constraints", note, list);

  const choice = select(
    varying.map((rule, index) => [index, rule.name]),
    {
      onchange: () => charts.forEach((chart) => chart.refresh()),
    },
  );
  const line = (key, label, colour, dashed) => {
    const { [key]: series, window_hours = horizon.hours } = varying[choice.value];
    const width = Math.round(window_hours / horizon.hours);
    const values = horizon.periods.map((period) => at(series, Math.floor(period / width)));
    return series != null && { label, colour, values, line: true, dashed };
  };
  const chart = (description, series, options) =>
    zoom.chart(description, (frame) => stepFigure(frame, series(), { height: 200, ...options }));
  const value = () => [line("min", "Min", INK, true), line("max", "Max", RED, true), line("value", "Value", BLUE)];
  const charts = [
    chart("A constraint's value and bounds", value, { unit: "weighted sum" }),
    chart("A constraint's price", () => [line("price", "Price", ORANGE)], { unit: "per unit", format: money }),
  ];
  const pair = el(
    "div.pair",
    {},
    charts.map(({ element }) => element),
  );
  return card("Constraints", note, list, el("label.row", {}, "Constraint", choice), pair);
}
