// The files of a new job, each with the form field that it is sent in.

import { button, el, fill, select } from "../../view/base/dom.js";
import { amount } from "../../view/base/format.js";
import { assignRoles, entryFor, obstacleTo, ROLES } from "./roles.js";

export class FileSet {
  #entries = [];
  #list = el("ul.files", { "aria-label": "Files" });
  #onchange;

  constructor(onchange) {
    this.#onchange = onchange;
    const picker = el("input", { type: "file", multiple: true, "aria-label": "Choose files" });
    picker.addEventListener("change", async () => {
      await this.#add([...picker.files]);
      picker.value = "";
    });
    const zone = el(
      "label.drop",
      {},
      picker,
      el("b", {}, "Drop files here, or choose them"),
      el(
        "span.muted",
        {},
        "Tables or one workbook; or a file of JSON, PGLib-UC, PyPSA, UnitCommitment.jl, Egret or MATPOWER",
      ),
    );
    this.element = el("div.stack", {}, zone, this.#list);
    // A drop anywhere counts: one that just missed the zone would make the browser leave the page.
    for (const type of ["dragover", "dragleave", "drop"]) {
      addEventListener(type, (event) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        zone.classList.toggle("over", type === "dragover");
        if (type === "drop" && zone.isConnected) this.#add([...event.dataTransfer.files]);
      });
    }
  }

  get empty() {
    return this.#entries.length === 0;
  }

  /** A name for the job. The demand's file tells days apart, where the fleet's stays the same. */
  get title() {
    const { file } = this.#entries.find((entry) => entry.role === "demand") ?? this.#entries[0];
    return file.name.replace(/(?<=.)\.\w+(\.gz)?$/, "").slice(0, 200);
  }

  /** Puts one job in place of all files. */
  setJob(name, job) {
    this.#entries = [{ file: new File([JSON.stringify(job)], `${name}.json`), role: "file", whole: true }];
    this.#changed();
  }

  /** What must be done before the files can be read, if anything. */
  obstacle() {
    return obstacleTo(this.#entries);
  }

  form() {
    const form = new FormData();
    for (const { role, file } of this.#entries) form.append(role, file);
    return form;
  }

  async #add(files) {
    if (!files.length) return;
    const added = await Promise.all(files.map(entryFor));
    const replaced = (old) => old.whole || added.some((entry) => entry.whole || entry.file.name === old.file.name);
    for (const entry of added) entry.chosen = this.#entries.find((old) => old.file.name === entry.file.name)?.chosen;
    // Another day's demand takes the place of the last, and so does another fleet. Other tables add up.
    const named = added.map((entry) => entry.hint).filter((hint) => hint === "demand" || hint === "units");
    const kept = this.#entries.filter((old) => !replaced(old) && !named.includes(old.chosen ?? old.hint));
    this.#entries = [...kept, ...added];
    assignRoles(this.#entries);
    this.#changed();
  }

  #changed() {
    fill(
      this.#list,
      this.#entries.map((entry) => this.#row(entry)),
    );
    this.#onchange();
  }

  #row(entry) {
    const { name, size } = entry.file;
    const onchange = ({ target }) => {
      entry.role = entry.chosen = target.value;
      this.#onchange();
    };
    const remove = () => {
      this.#entries = this.#entries.filter((other) => other !== entry);
      this.#changed();
      this.element.querySelector("input").focus();
    };
    return el(
      "li.row",
      {},
      el("span.grow", {}, name, " ", el("span.muted", {}, `${amount(Math.ceil(size / 1000))} kB`)),
      select(ROLES, { onchange, "aria-label": `Read ${name} as` }, entry.role),
      button("Remove", remove, { "aria-label": `Remove ${name}` }),
    );
  }
}
