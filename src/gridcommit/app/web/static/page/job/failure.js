// Why a job has no schedule, and what to do about it.

import { card, el } from "../../view/base/dom.js";
import { amount, some } from "../../view/base/format.js";
import { notice } from "../../view/base/notices.js";
import { Horizon } from "../../view/charts/horizon.js";
import { outlookPlot } from "../outlook.js";
import { periodList } from "../values.js";

const FAILURES = {
  infeasible: ["No schedule can keep every rule", "This is proved, so more time would not help."],
  no_schedule_found: [
    "No schedule was found",
    "One may still exist. Allow more time, or set penalties to see what is short.",
  ],
  out_of_memory: ["The solver ran out of memory", "Shorten the horizon, or ask for a worker with more memory."],
  solver_error: ["The solver failed", "Give the job's id to whoever runs this service; the logs have the details."],
};
const RULES = {
  demand: "Too little output",
  surplus: "Too much output",
  reserve: "Too little reserve",
  unit: "A unit's own rules clash",
  store: "A store's own rules clash",
  line: "A line is overloaded",
  constraint: "A constraint cannot be kept",
};

export function failureView(job, problem) {
  if (job.status === "cancelled") {
    return notice("info", "Cancelled before any schedule was found", el("p", {}, "Solve again to start it anew."));
  }
  const { code, detail, periods = [], causes = [] } = job.error;
  const [title, advice] = FAILURES[code] ?? FAILURES.solver_error;
  const marked = [...periods, ...causes.flatMap((cause) => cause.periods)];
  const summary = causes.length ? faultSummary(marked, new Horizon(problem)) : detail;
  return [
    notice("error", title, el("p", {}, summary), advice && el("p", {}, advice)),
    causes.length > 0 && el("div.pair", {}, causes.map(causeCard)),
    card("Demand and capacity", marked.length > 0 && "The periods at fault are shaded", outlookPlot(problem, marked)),
  ];
}

function faultSummary(periods, horizon) {
  const from = horizon.dated && periods.length ? `, from ${horizon.time(Math.min(...periods))}` : "";
  return `At fault: ${periodList(periods)}${from}.`;
}

function causeCard({ rule, periods, mw, units, buses = [], lines = [], detail, remedy }) {
  const where = `${mw == null ? "In" : `By up to ${amount(mw)} MW in`} ${periodList(periods)}`;
  return card(
    RULES[rule] ?? rule,
    where,
    el("p", {}, detail),
    Object.entries({ Units: units, Buses: buses, Lines: lines }).map(
      ([title, names]) => names.length > 0 && el("p", {}, el("b", {}, `${title}: `), some(names)),
    ),
    el("p", {}, el("b", {}, "To mend it: "), remedy),
  );
}
