// How two problems differ.

import { card, el } from "../../view/base/dom.js";
import { some } from "../../view/base/format.js";
import { LISTS } from "../../view/base/parts.js";
import { pagedTable, textColumn } from "../../view/base/table.js";
import { periodList, valueText } from "../values.js";

const MOST_ALIKE = 3;

const same = (a, b) => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);
const keysOf = (a, b) => [...new Set([...Object.keys(a), ...Object.keys(b)])];

export function differenceCard(one, other) {
  const byName = (parts = []) => new Map(parts.map((part) => [part.name, part]));
  const changed = (name, a, b, keys) =>
    keys.filter((key) => !same(a[key], b[key])).map((key) => ({ name, key, ...told(key, a[key], b[key]) }));
  const presence = (part, key, a, b) => ({ name: part.name, key: `in ${key}`, a, b });
  const rows = changed(
    "Problem",
    one,
    other,
    keysOf(one, other).filter((key) => !(key in LISTS)),
  );
  const comeOrGone = [];
  for (const list of Object.keys(LISTS)) {
    const [before, after] = [byName(one[list]), byName(other[list])];
    for (const [name, part] of before) {
      if (after.has(name)) rows.push(...changed(name, part, after.get(name), keysOf(part, after.get(name))));
      else comeOrGone.push(presence(part, list, "yes", "removed"));
    }
    for (const [name, part] of after) if (!before.has(name)) comeOrGone.push(presence(part, list, "no", "added"));
  }
  const all = [...comeOrGone, ...gathered(rows)];
  const columns = [
    textColumn("Name", (row) => row.name),
    textColumn("Key", (row) => row.key),
    all.some((row) => row.when) && textColumn("In", (row) => row.when),
    textColumn("A", (row) => row.a),
    textColumn("B", (row) => row.b),
  ];
  const content = all.length
    ? pagedTable("Changes to the problem", columns, all, { size: 5, words: (row) => `${row.name} ${row.key}` })
    : el("p", {}, "The two problems are the same.");
  return card("Changes to the problem", null, el("div.changes", {}, content));
}

/** One change to many parts is one row. */
function gathered(rows) {
  const kinds = Map.groupBy(rows, ({ key, when, b }) => JSON.stringify([key, when, b]));
  return [...kinds.values()].flatMap((alike) => {
    if (alike.length <= MOST_ALIKE) return alike;
    const a = alike.every((row) => row.a === alike[0].a) ? alike[0].a : "various";
    return {
      ...alike[0],
      name: some(
        alike.map((row) => row.name),
        1,
      ),
      a,
    };
  });
}

/** Of two series, only the periods in which they differ are told. */
function told(key, a, b) {
  const lists = [a, b].filter(Array.isArray);
  const series = lists.every(
    (list) =>
      list.length === lists[0].length && list.every((item) => item === null || /number|boolean/.test(typeof item)),
  );
  if (!lists.length || !series || [a, b].includes("all")) return { a: valueText(key, a), b: valueText(key, b) };
  const at = (value, period) => (Array.isArray(value) ? value[period] : value) ?? null;
  const periods = [...lists[0].keys()].filter((period) => at(a, period) !== at(b, period));
  const part = (value) => valueText(key, Array.isArray(value) ? periods.map((period) => value[period]) : value);
  return { when: periodList(periods), a: part(a), b: part(b) };
}
