// A job's name and tags.

import { button, el } from "../../view/base/dom.js";
import { send } from "../api.js";
import { field, nameInput, openDialog } from "../dialog.js";

export function openLabels(job, saved) {
  const [name, list] = [nameInput(job.name), el("div.stack")];
  function add([key, value] = ["", ""]) {
    const row = el(
      "div.row",
      {},
      el("input.grow", { "aria-label": "Tag", placeholder: "Tag, such as study", maxlength: 200, value: key }),
      el("input.grow", { "aria-label": "Value", placeholder: "Value", maxlength: 1000, value }),
      button("Remove", () => row.remove()),
    );
    list.append(row);
  }
  Object.entries(job.tags).forEach(add);
  add();
  const content = [
    field("Job name", name),
    list,
    el(
      "div",
      {},
      button("Add a tag", () => add()),
    ),
  ];
  openDialog("Name and tags", content, "Save", async () => {
    const pairs = [...list.children].map((row) =>
      [...row.querySelectorAll("input")].map((input) => input.value.trim()),
    );
    const given = pairs.filter(([key, value]) => key || value);
    const tags = Object.fromEntries(given);
    if ("" in tags) throw new Error("A value needs a tag.");
    if (Object.keys(tags).length < given.length) throw new Error("A tag can have only one value.");
    saved(await send("PATCH", `jobs/${job.id}`, { name: name.value.trim() || null, tags }));
  });
}
