// From a job to another with a few changes, and on to the two side by side.

import { button, el, fill, select } from "../../view/base/dom.js";
import { shorten } from "../../view/base/format.js";
import { Horizon } from "../../view/charts/horizon.js";
import { send } from "../api.js";
import { field, nameInput, openDialog } from "../dialog.js";
import { jobName } from "../status.js";
import { periodList } from "../values.js";
import { CHANGES, targetsOf } from "./changes.js";
import { Draft } from "./draft.js";

const MOST_IN_A_MENU = 300;

export function openWhatIf(job, problem, solved) {
  const horizon = new Horizon(problem);
  const kinds = CHANGES.filter((kind) => !kind.of || targetsOf(kind, problem).size > 0);
  const [list, rows, name] = [el("div.stack"), new Set(), nameInput("", "Empty: named after the changes")];
  function add() {
    const row = changeRow(kinds, problem, horizon, () => rows.size > 1 && rows.delete(row) && row.element.remove());
    rows.add(row);
    list.append(row.element);
  }
  add();
  const content = [list, el("div", {}, button("Add a change", add)), field("Job name", name)];
  openDialog("What if…", content, "Solve and compare", async () => {
    const draft = new Draft(problem);
    const words = [...rows].map((row) => row.applyTo(draft)).join("; ");
    const made = await send("POST", "jobs", {
      name: name.value.trim() || shorten(`${jobName(job)}: ${words}`, 200),
      ...{ based_on: job.id, problem: draft.changes, tags: job.tags },
      options: { ...job.options, warm_start: solved ? job.id : null },
    });
    location.hash = solved ? `#/jobs/${job.id}/compare/${made.id}` : `#/jobs/${made.id}`;
  });
}

function changeRow(kinds, problem, horizon, remove) {
  const choice = select(
    kinds.map((kind, index) => [index, kind.title]),
    { onchange: show },
  );
  const [fields, note] = [el("div.fields"), el("p.muted")];
  const number = el("input", { type: "number", step: "any", required: true });
  const when = (period) => (horizon.dated ? horizon.time(period) : `period ${period}`);
  // A time is that of the period's end, where a number is that of the last period.
  const until = (period) => when(horizon.dated ? period + 1 : period);
  const first = select(horizon.periods.map((period) => [period, when(period)]));
  const last = select(
    horizon.periods.map((period) => [period, until(period)]),
    {},
    horizon.periods.at(-1),
  );
  const [kindField, hours] = [field("Change", choice), [field("From", first), field("To", last)]];
  let target;

  function show() {
    const kind = kinds[choice.value];
    const names = [...targetsOf(kind, problem).keys()];
    const suggestions = names.length > MOST_IN_A_MENU && el("datalist", { id: `targets-${Math.random()}` });
    if (suggestions)
      fill(
        suggestions,
        names.map((value) => el("option", { value })),
      );
    target = suggestions
      ? el("input", { list: suggestions.id, required: true })
      : select(names.map((one) => [one, one]));
    number.min = kind.number?.[1] ?? "";
    const [what, size] = [kind.of && field(kind.of, target), kind.number && field(kind.number[0], number)];
    fill(fields, kindField, what, !what && size, kind.timed && hours, what && size, suggestions);
    fill(note, kind.note?.(problem));
    if (fields.isConnected) choice.focus();
  }

  /** Makes the change, and gives it in words. */
  function applyTo(draft) {
    const kind = kinds[choice.value];
    const during = kind.timed ? [+first.value, +last.value + 1] : [0, horizon.periods.length];
    const asked = {
      name: target.value,
      targets: targetsOf(kind, draft.problem).get(target.value),
      during,
      number: +number.value,
    };
    if (kind.of && !asked.targets) throw new Error(`There is no ${kind.of.toLowerCase()} named ${target.value}.`);
    if (during[1] <= during[0]) throw new Error("A change must end after it begins.");
    kind.apply(draft, asked);
    const whole = during[1] - during[0] === horizon.periods.length;
    return kind.words(asked) + (whole ? "" : ` (${periodList(horizon.periods.slice(...during))})`);
  }

  show();
  const footer = el("div.row.spread", {}, note, button("Remove", remove, { class: "link" }));
  return { element: el("div.change", { role: "group", "aria-label": "A change" }, fields, footer), applyTo };
}
