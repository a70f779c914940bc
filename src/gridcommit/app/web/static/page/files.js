// The files of a new job, each with the form field that it is sent in.

import { button, el, fill, select } from "../view/dom.js";
import { amount } from "../view/format.js";

const ROLES = [
  ["units", "Units"],
  ["demand", "Demand"],
  ["renewables", "Renewables"],
  ["file", "Whole problem"],
];
const NAME_HINTS = [
  ["renewables", /renew|wind|solar/i],
  ["demand", /demand|(?<!up|down)load/i],
  ["units", /unit|generator|fleet|plant|thermal/i],
];
const LARGEST_COPY = 256 * 2 ** 20;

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
      el("span.muted", {}, "Tables of units and demand (CSV, TSV, XLSX), one workbook, or a JSON or PGLib-UC file"),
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
    return file.name.replace(/(?<=.)\.\w+$/, "").slice(0, 200);
  }

  /** Puts one job in place of all files. */
  setJob(name, job) {
    this.#entries = [{ file: new File([JSON.stringify(job)], `${name}.json`), role: "file", whole: true }];
    this.#changed();
  }

  /** What must be done before the files can be read, if anything. */
  obstacle() {
    if (this.empty) return "Choose files or an example first.";
    const roles = this.#entries.map((entry) => entry.role);
    if (roles.includes("file")) return roles.length > 1 ? "A whole problem goes alone. Remove the other files." : null;
    const twice = roles.find((role, index) => roles.indexOf(role) !== index);
    if (twice) return `Two files are marked as ${twice}. Change or remove one.`;
    const missing = ["units", "demand"].filter((role) => !roles.includes(role));
    return missing.length ? `Add the table of ${missing.join(" and the table of ")}.` : null;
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
    const named = added.map((entry) => entry.hint).filter(Boolean);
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

/** Copies the file, so that what is solved is what was previewed even if it is saved again meanwhile. */
async function entryFor(original) {
  const bytes = original.size <= LARGEST_COPY ? await original.arrayBuffer().catch(() => "") : original;
  const file = new File([bytes], original.name);
  const head = (await file.slice(0, 2000).text()).replaceAll("\0", "");
  const workbook = head.startsWith("PK");
  const byName = NAME_HINTS.filter(([, pattern]) => pattern.test(file.name)).map(([role]) => role);
  const byHeader = !workbook && /min/i.test(head) && /max/i.test(head) && /cost|price|start/i.test(head);
  const whole = /\.json$/i.test(file.name) || /^\W*\{/.test(head);
  return { file, workbook, whole, hint: whole ? "file" : (byName[0] ?? (byHeader ? "units" : null)) };
}

/** The user's choice, then the file's name or header, then whichever table is still missing. */
function assignRoles(entries) {
  if (entries.length === 1 && entries[0].workbook) {
    entries[0].role = entries[0].chosen ?? "file";
    return;
  }
  for (const entry of entries) entry.role = entry.chosen ?? entry.hint;
  for (const entry of entries) {
    entry.role ??= ["units", "demand"].find((role) => entries.every((other) => other.role !== role)) ?? "renewables";
  }
}
