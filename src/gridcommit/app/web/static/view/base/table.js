// Tables. A column is `{title, cell, kind}`, where `cell` turns a row into text or an element.
// A column that is false is left out.

import { button, el, fill } from "./dom.js";
import { amount } from "./format.js";

export const textColumn = (title, cell) => ({ title, cell, kind: "text" });
export const numberColumn = (title, cell) => ({ title, cell, kind: "number" });

export function table(label, given, rows) {
  const columns = given.filter(Boolean);
  const head = columns.map(({ title, kind }) => el(`th.${kind}`, { scope: "col" }, title));
  const cells = (row) =>
    columns.map(({ cell, kind }, index) =>
      index ? el(`td.${kind}`, {}, cell(row)) : el("th", { scope: "row" }, cell(row)),
    );
  const body = el(
    "tbody",
    {},
    rows.map((row) => el("tr", {}, cells(row))),
  );
  // Focusable, so that arrow keys scroll a table that is wider than the screen.
  const content = el("table", { "aria-label": label }, el("thead", {}, el("tr", {}, head)), body);
  return el("div.scroll", { tabindex: 0, role: "group", "aria-label": label }, content);
}

/** A table of any length, a page at a time. With `words`, a long one can be searched. */
export function pagedTable(label, columns, rows, { size = 12, words = null } = {}) {
  const holder = el("div");
  const pages = pager(size, (page) =>
    fill(
      holder,
      page.length ? table(label, columns, page) : el("p.muted", {}, rows.length ? "Nothing matches." : "None."),
    ),
  );
  pages.over(rows);
  if (rows.length <= size) return holder;
  const oninput = ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    pages.over(rows.filter((row) => words(row).toLowerCase().includes(wanted)));
  };
  const search = words ? el("label.row", {}, "Find", el("input", { type: "search", oninput })) : el("span");
  return el("div.stack", {}, el("div.row.spread", {}, search, pages.element), holder);
}

/** Buttons that step through the items given to `over`, calling `show` with each page. */
export function pager(size, show) {
  let [items, first] = [[], 0];
  const place = el("span.muted", { "aria-live": "polite" });
  const exists = (start) => start >= 0 && start < items.length;
  const step = (by) => () => exists(first + by) && turnTo(first + by);
  const [previous, next] = [button("Previous", step(-size)), button("Next", step(size))];
  const element = el("div.row", {}, place, previous, next);

  function turnTo(start) {
    first = start;
    element.hidden = items.length <= size;
    fill(place, `${amount(first + 1)}–${amount(Math.min(first + size, items.length))} of ${amount(items.length)}`);
    // A button that became truly disabled would drop the keyboard's focus.
    previous.ariaDisabled = !exists(first - size);
    next.ariaDisabled = !exists(first + size);
    show(items.slice(first, first + size));
  }

  function over(all) {
    items = all;
    turnTo(0);
  }
  return { element, over };
}
