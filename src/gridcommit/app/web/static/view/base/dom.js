// Every element is built here. Strings only ever become text nodes, so no name can become markup.

/** An element. `tag` may carry classes ("div.card"); `on…` attributes are listeners; empty children are skipped. */
export function el(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export function button(text, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, text);
}

/** A select over `[value, text]` pairs. */
export function select(choices, attributes = {}, chosen = null) {
  const options = choices.map(([value, text]) => el("option", { value, selected: value === chosen }, text));
  return el("select", attributes, options);
}

/** `aside` is a note or a control, set opposite the title. */
export function card(title, aside, ...content) {
  const heading = el("div.row.spread", {}, el("h2", {}, title), aside && el("div.muted", {}, aside));
  return el("section.card", { "aria-label": title }, heading, content);
}

/** Headline figures from `[label, value, note]` triples. */
export function figures(items) {
  const figure = ([label, value, note]) =>
    el("div.card", {}, el("dt", {}, label), el("dd.value", {}, value), note && el("dd.muted", {}, note));
  return el("dl.figures", {}, items.filter(Boolean).map(figure));
}
