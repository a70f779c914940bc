// A problem's values, in a table's cell.

import { amount, exact, range, some } from "../view/base/format.js";
import { least } from "../view/base/numbers.js";
import { runs } from "../view/charts/steps.js";

const NO_LIMIT_MW = 1e7;

export function valueText(key, value) {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (key.endsWith("limit_mw") && value != null && least([value].flat()) >= NO_LIMIT_MW) return "none";
  if (value == null || typeof value === "number") return exact(value);
  if (!Array.isArray(value))
    return some(
      Object.entries(value).map(([name, one]) => `${name}: ${valueText("", one)}`),
      3,
    );
  if (key === "fixed_status") {
    const periods = (status) => value.filter((fixed) => fixed === status).length;
    return `${periods(true)} on, ${periods(false)} off`;
  }
  if (typeof value[0] === "number") return range(value);
  if (value[0]?.cost == null)
    return some(
      value.map((one) => one.name ?? one),
      3,
    );
  const points = value.map((point) => `${amount(point.mw ?? point.after_hours)}: ${amount(point.cost)}`);
  return (points.length > 4 ? [...points.slice(0, 2), "…", points.at(-1)] : points).join("; ");
}

export function periodList(periods) {
  const texts = runs(periods).map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
  return texts.length ? `period${new Set(periods).size > 1 ? "s" : ""} ${some(texts)}` : "the horizon as a whole";
}
