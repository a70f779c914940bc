import { el } from "./dom.js";
import { amount, count } from "./format.js";

const FEWEST_ALIKE = 3;

/** `kind` is "info", "warning" or "error". */
export function notice(kind, title, ...content) {
  return el(`div.notice.${kind}`, { role: kind === "error" ? "alert" : null }, el("h2", {}, title), content);
}

export const bullets = (items) =>
  el(
    "ul",
    {},
    items.map((item) => el("li", {}, item)),
  );

/** In the service's order, which is gravest first. Those that differ only in names and numbers fold into one. */
export function warningList(warnings, { shown = (text) => text, open = 2 } = {}) {
  if (!warnings.length) return "";
  const shape = (text) => text.replace(/'[^']*'|"[^"]*"|\S*\d\S*/g, "");
  const folded = (title, items) => el("details", {}, el("summary", {}, title), bullets(items));
  const kinds = Map.groupBy(warnings.keys(), (index) => shape(warnings[index]));
  const items = warnings.flatMap((text, index) => {
    const [first, ...others] = kinds.get(shape(text));
    if (1 + others.length < FEWEST_ALIKE) return [shown(text)];
    if (index !== first) return [];
    return [
      [
        shown(text),
        folded(
          `${amount(others.length)} more like it`,
          others.map((at) => shown(warnings[at])),
        ),
      ],
    ];
  });
  const rest = items.length > open + 1 ? items.splice(open) : [];
  const more = rest.length > 0 && folded(`${amount(rest.length)} more`, rest);
  return notice("warning", count(warnings.length, "warning"), bullets(items), more);
}
