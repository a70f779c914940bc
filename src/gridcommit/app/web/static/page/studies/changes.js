// The kinds of change that a what-if offers.

import { exact, signed } from "../../view/base/format.js";
import { PLANT_LISTS } from "../../view/base/parts.js";

const COSTED = ["units", "renewables"];
const percent = (number) => `${signed(number, exact)}%`;

/**
 * `of` names what a change is made to, among `lists`; `number` is its size; a `timed` one holds for some periods.
 * `apply` makes it, and `words` say what it is.
 */
export const CHANGES = [
  {
    ...{ title: "Take a plant out", of: "Plant", lists: PLANT_LISTS, fuels: true, timed: true },
    apply: (draft, { targets, during }) => targets.forEach((target) => draft.takeOut(target, during)),
    words: ({ name }) => `${name} out`,
  },
  {
    ...{ title: "Take a line out", of: "Line", lists: ["lines", "links"], timed: true },
    note: ({ contingencies = [] }) =>
      contingencies.length > 0 && "While a line is out for only some periods, the loss of a second one is not checked.",
    apply: (draft, { targets, during }) => draft.takeOut(targets[0], during),
    words: ({ name }) => `${name} out`,
  },
  {
    ...{ title: "Set a line's limit", of: "Line", lists: ["lines"], number: ["Limit (MW)", 0], timed: true },
    apply: (draft, { targets, during, number }) => draft.limitLine(targets[0], during, number),
    words: ({ name, number }) => `${name} at ${exact(number)} MW`,
  },
  {
    ...{ title: "Scale demand", number: ["Change (%)", -100], timed: true },
    apply: (draft, { during, number }) => draft.scaleDemand(during, 1 + number / 100),
    words: ({ number }) => `demand ${percent(number)}`,
  },
  {
    ...{ title: "Scale a running cost", of: "Plant", lists: COSTED, fuels: true, number: ["Change (%)", -100] },
    apply: (draft, { targets, number }) => targets.forEach((target) => draft.scaleCost(target, 1 + number / 100)),
    words: ({ name, number }) => `${name} cost ${percent(number)}`,
  },
  {
    ...{ title: "Add to a running cost", of: "Plant", lists: COSTED, fuels: true, number: ["Per MWh"], timed: true },
    apply: (draft, { targets, during, number }) => targets.forEach((target) => draft.addCost(target, during, number)),
    words: ({ name, number }) => `${name} ${signed(number, exact)} per MWh`,
  },
];

/** What a change can be made to, as lists of `{list, part}` by name. A fuel stands for all its plants. */
export function targetsOf({ lists = [], fuels }, problem) {
  const all = lists.flatMap((list) => (problem[list] ?? []).map((part) => ({ list, part })));
  const byName = new Map(all.map((one) => [one.part.name, [one]]));
  const byFuel = fuels
    ? Map.groupBy(
        all.filter(({ part }) => part.fuel),
        ({ part }) => `All ${part.fuel}`,
      )
    : [];
  return new Map([...byName, ...[...byFuel].filter(([name, some]) => some.length > 1 && !byName.has(name))]);
}
