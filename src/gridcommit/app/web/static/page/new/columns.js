// What the user says that a table's columns mean, where the readers cannot tell.

import { button, el } from "../../view/base/dom.js";
import { field } from "../dialog.js";

// A message names a mapping as the command takes it, perhaps after a list of the columns to choose among.
const OFFER = /(among "[^"]*"(?:, "[^"]*")* with --column "[^"]+"|--column "[^"]+")/;
const PLACEHOLDER = /\bHEADER(?==)|(?<==.*)\b(KEY|NAME|UNIT)\b/;

export class ColumnMap {
  #lines = el("textarea", { rows: 3, placeholder: "ND=demand\nRampUp=ramp_up (pu)\nVoll=ignore", spellcheck: "false" });
  #prices = el("textarea", { rows: 3, placeholder: "4\nNG=3.5", spellcheck: "false" });
  #onchange;

  constructor(onchange) {
    this.#onchange = onchange;
    const fields = [
      field("Columns: HEADER=MEANING, one a line", this.#lines),
      field("Fuel prices: FUEL=PRICE, or one for all", this.#prices),
    ];
    this.element = el(
      "details",
      { onchange },
      el("summary", {}, "Choose or map columns"),
      el("div.fields", {}, fields),
    );
  }

  entries() {
    return Object.entries({ column: this.#lines.value.trim(), fuel_price: this.#prices.value.trim() }).filter(
      ([, text]) => text,
    );
  }

  clear() {
    this.#lines.value = this.#prices.value = "";
  }

  /** A message in which each mapping that the service suggests is a button that makes it. */
  offering = (message) => message.split(OFFER).map((piece, index) => (index % 2 ? this.#buttons(piece) : piece));

  #buttons(offer) {
    const headers = [...offer.matchAll(/"([^"]*)"/g)].map(([, quoted]) => quoted);
    const example = headers.pop();
    const mappings = headers.map((header) => header + example.slice(example.lastIndexOf("=")));
    const offered = (mapping) => button(mapping, () => this.#add(mapping), { class: "offer" });
    return headers.length ? ["among", mappings.map((mapping) => [" ", offered(mapping)])] : offered(example);
  }

  #add(mapping) {
    const header = (line) => line.slice(0, line.lastIndexOf("="));
    const kept = this.#lines.value.split("\n").filter((line) => line.trim() && header(line) !== header(mapping));
    this.#lines.value = [...kept, mapping].join("\n");
    this.element.open = true;
    const blank = PLACEHOLDER.exec(mapping);
    if (!blank) return this.#onchange();
    const start = this.#lines.value.length - mapping.length + blank.index;
    this.#lines.focus();
    this.#lines.setSelectionRange(start, start + blank[0].length);
  }
}
