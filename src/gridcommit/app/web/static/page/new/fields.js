// The form's fields. An empty one is not sent, so the file's own value or the service's default applies.

import { el, select } from "../../view/base/dom.js";

const number = (key, label, placeholder, limits = {}) => ({ key, label, type: "number", placeholder, ...limits });
const whole = (key, label, placeholder, min) => number(key, label, placeholder, { min, step: 1 });
const percent = (key, label, placeholder) => ({ ...number(key, label, placeholder, { max: 100 }), scale: 100 });

export const PROBLEM_FIELDS = [
  { key: "name", label: "Job name", type: "text", maxlength: 200 },
  percent("reserve_fraction", "Reserve (% of demand)"),
];
export const MORE_PROBLEM_FIELDS = [
  { key: "reserve_rule", label: "Reserve rule", choices: ["deliverable", "capacity"] },
  number("period_minutes", "Period (minutes)"),
  { key: "start_time", label: "Start time", type: "datetime-local" },
  number("shortfall_penalty", "Shortfall penalty per MWh"),
  number("surplus_penalty", "Surplus penalty per MWh"),
  number("reserve_penalty", "Reserve penalty per MWh"),
  number("overload_penalty", "Overload penalty per MWh"),
  { key: "contingencies", label: "Contingencies", type: "text", placeholder: "all, or line; line" },
];
export const OPTION_FIELDS = [
  number("time_limit_seconds", "Time limit (s)", "60"),
  percent("gap", "Stop at a gap of (%)", "0.1"),
];
export const MORE_OPTION_FIELDS = [
  { key: "method", label: "Method", choices: ["hybrid", "brkga", "milp"] },
  whole("seed", "Seed", "0", 0),
  whole("runs", "Runs", "1", 1),
  whole("population", "Population", "automatic", 2),
  whole("generations", "Generations", "automatic", 1),
  number("elite_fraction", "Elite fraction", "0.2", { max: 1 }),
  number("mutant_fraction", "Mutant fraction", "0.2", { max: 1 }),
  number("elite_bias", "Elite bias", "0.7", { max: 1 }),
];

/** Main fields, with the rarer ones folded away under `moreTitle`. */
export class FieldSet {
  #fields;

  constructor(main, more, moreTitle) {
    this.#fields = [...main, ...more].map((field) => ({ ...field, input: control(field) }));
    const labels = this.#fields.map(({ label, input }) => el("label.field", {}, label, input));
    const folded = el("details", {}, el("summary", {}, moreTitle), el("div.fields", {}, labels.slice(main.length)));
    // The browser can only point at a bad value that is in view.
    folded.addEventListener("invalid", () => (folded.open = true), true);
    this.element = el("div.stack", {}, el("div.fields", {}, labels.slice(0, main.length)), folded);
  }

  /** `[key, value]` for each field that is filled in. */
  entries() {
    const filled = this.#fields.filter(({ input }) => input.value.trim());
    return filled.map(({ key, input, scale }) => [key, scale ? tidy(input.value / scale) : input.value.trim()]);
  }

  set(values) {
    for (const { key, input, scale } of this.#fields) {
      input.value = values[key] == null ? "" : scale ? tidy(values[key] * scale) : values[key];
    }
  }
}

/** Without the noise of binary fractions: 7% is 0.07. */
const tidy = (value) => Number(value.toPrecision(12));

function control({ key, label, scale, choices, ...attributes }) {
  if (choices) return select([["", `as in the file, or ${choices[0]}`], ...choices.map((choice) => [choice, choice])]);
  return el("input", attributes.type === "number" ? { min: 0, step: "any", ...attributes } : attributes);
}
