import { el } from "./dom.js";
import { count } from "./format.js";

/** `kind` is "info", "warning" or "error". */
export function notice(kind, title, ...content) {
  return el(`div.notice.${kind}`, { role: kind === "error" ? "alert" : null }, el("h2", {}, title), content);
}

export const bullets = (texts) =>
  el(
    "ul",
    {},
    texts.map((text) => el("li", {}, text)),
  );

export function warningList(warnings) {
  return warnings.length ? notice("warning", count(warnings.length, "warning"), bullets(warnings)) : "";
}
