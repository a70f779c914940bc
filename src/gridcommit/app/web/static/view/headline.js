// What to know of a schedule first: what it misses, and what it costs.

import { el, figures } from "./base/dom.js";
import { amount, count, gapPercent, money, some } from "./base/format.js";
import { bullets, notice } from "./base/notices.js";
import { most, NOISE, sum, used } from "./base/numbers.js";
import { joined } from "./base/parts.js";
import { Horizon } from "./charts/horizon.js";
import { missesOf } from "./constraints.js";
import { OUTAGE_TAG } from "./network/grid.js";

const STOP_REASONS = {
  gap: "Reached the gap asked for",
  time_limit: "Stopped at the time limit",
  generations: "Ran all its generations",
  cancelled: "Cancelled; the best found is kept",
  exhausted: "Nothing was left to try",
};
/** A kWh: less than this is rounding. */
export const LEAST_MWH = 1e-3;

export function scheduleFigures(problem, schedule) {
  const { total_cost, lower_bound, gap, stop_reason, periods, units } = schedule;
  const horizon = new Horizon(problem);
  const served = (sum(periods.demand_mw) - sum(periods.shortfall_mw)) * horizon.hours;
  const peak = most(periods.demand_mw);
  const running = units.filter((unit) => unit.on.includes(true)).length;
  return figures([
    ["Total cost", money(total_cost), served > 0 && `${money(total_cost / served)} per MWh served`],
    ["Lower bound", money(lower_bound), lower_bound == null ? "None was proved" : "No schedule costs less"],
    ["Proven gap", gapPercent(gap), STOP_REASONS[stop_reason]],
    ["Peak demand", `${amount(peak)} MW`, horizon.label(periods.demand_mw.indexOf(peak))],
    units.length > 0 && [
      "Units used",
      `${amount(running)} of ${amount(units.length)}`,
      `Over ${count(horizon.periods.length, "period")}`,
    ],
  ]);
}

/** The rules that were paid for and not kept. Empty for a clean schedule. */
export function missNotice(problem, schedule, title = "This schedule does not keep every rule") {
  const { periods, buses = [], lines = [], reserves = [] } = schedule;
  const horizon = new Horizon(problem);
  function miss(what, mw, parts = [], key = null) {
    if (sum(mw) * horizon.hours < LEAST_MWH) return null;
    const size = (part) => sum(part[key] ?? []);
    const worst = parts.filter((part) => size(part) > NOISE).sort((a, b) => size(b) - size(a));
    const where = worst.length
      ? ` At ${some(
          worst.map((part) => part.name),
          4,
        )}.`
      : "";
    const when = `in ${count(mw.filter((one) => one > NOISE).length, "period")}`;
    const peak = `up to ${amount(most(mw))} MW (${horizon.label(mw.indexOf(most(mw)))})`;
    return [el("b", {}, `${what}: ${amount(sum(mw) * horizon.hours)} MWh`), ` ${when}, ${peak}.${where}`];
  }
  const overloaded = lines.filter((line) => line.overload_mw);
  const broken = joined(problem, schedule, "constraints").filter((rule) => used(missesOf(rule)));
  const misses = [
    miss("Unserved energy", periods.shortfall_mw, buses, "shortfall_mw"),
    miss(
      "Overloads",
      horizon.total(overloaded, (line) => line.overload_mw),
      overloaded,
      "overload_mw",
    ),
    miss("Surplus", periods.surplus_mw, buses, "surplus_mw"),
    miss("Spinning reserve missing", periods.reserve_shortfall_mw),
    ...reserves.map((product) => miss(`${product.name} missing`, product.shortfall_mw)),
    broken.length > 0 && [
      el("b", {}, "Constraints missed: "),
      `${some(
        broken.map((rule) => rule.name),
        4,
      )}.`,
    ],
  ].filter(Boolean);
  if (!misses.length) return "";
  const price = el("p", {}, `Penalties are ${money(schedule.costs.penalties)} of the cost.`);
  return notice("error", title, bullets(misses), price);
}

/** A line that is out for some periods can make a schedule cheaper, since no further loss is guarded against in them. */
export function outageNotice({ links = [], contingencies = [] }) {
  const lines = links.flatMap((link) => link.tags?.[OUTAGE_TAG] ?? []);
  const text = `While ${some([...new Set(lines)], 4)} is out, the loss of a second line is not checked.`;
  return lines.length > 0 && contingencies.length > 0 && el("p.notice.info", {}, text);
}
