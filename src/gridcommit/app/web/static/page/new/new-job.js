// From files to a queued job: choose, see how they were read, set options, solve.

import { button, card, el, fill } from "../../view/base/dom.js";
import { attempt, download, json } from "../api.js";
import { ColumnMap } from "./columns.js";
import { FieldSet, MORE_OPTION_FIELDS, MORE_PROBLEM_FIELDS, OPTION_FIELDS, PROBLEM_FIELDS } from "./fields.js";
import { FileSet } from "./files.js";
import { Preview } from "./preview.js";

export function newJobView() {
  const files = new FileSet(read);
  const settings = new FieldSet(PROBLEM_FIELDS, MORE_PROBLEM_FIELDS, "Periods, reserve rule and penalties");
  const options = new FieldSet(OPTION_FIELDS, MORE_OPTION_FIELDS, "Method and search");
  const columns = new ColumnMap(read);
  const preview = new Preview(columns.offering);
  const [examples, warmStart, alerts] = [el("div.examples"), el("div.stack"), el("div.stack")];
  const solve = el("button.primary", {}, "Solve");
  let sending = false;

  function form() {
    const data = files.form();
    for (const [key, value] of [...settings.entries(), ...columns.entries()]) data.append(key, value);
    return data;
  }

  function read() {
    const obstacle = files.obstacle();
    solve.disabled = obstacle !== null;
    if (files.empty) fill(warmStart);
    attempt(
      alerts,
      "The input was refused",
      () => (obstacle ? preview.clear(obstacle) : preview.read(form())),
      columns.offering,
    );
  }

  async function submit(event) {
    event.preventDefault();
    if (sending) return;
    sending = solve.ariaDisabled = true;
    const query = new URLSearchParams(options.entries());
    const earlier = warmStart.querySelector(":checked");
    if (earlier) query.set("warm_start", earlier.value);
    // The files go again, not the previewed problem, so that the job keeps the warnings about how they were read.
    const body = form();
    if (preview.nameless && !body.has("name")) body.append("name", files.title);
    await attempt(alerts, "The job was not queued", async () => {
      const job = await json(`jobs?${query}`, { method: "POST", body });
      location.hash = `#/jobs/${job.id}`;
    });
    sending = solve.ariaDisabled = false;
  }

  function load(name, job) {
    settings.set({});
    columns.clear();
    fill(warmStart);
    files.setJob(name, job);
  }

  /** Fills the form from an earlier job, to change something and solve again. */
  function startFrom(job, problem, solved) {
    load(job.name ?? "problem", { name: job.name, tags: job.tags, problem });
    options.set(job.options);
    const tick = el("input", { type: "checkbox", value: job.id, checked: true });
    fill(
      warmStart,
      solved && el("label.tick", {}, tick, `Start from the schedule of ${job.name ?? "the earlier job"}`),
    );
    location.hash = "#/";
  }

  function exampleButton({ key, title, summary }) {
    const pick = () =>
      attempt(alerts, "The example did not load", async () => load(key, await json(`assets/examples/${key}`)));
    return button([el("b", {}, title), el("span.muted", {}, summary)], pick);
  }

  const getTemplate = () => attempt(alerts, "No template came", () => download("template.xlsx", "template.xlsx"));
  const problemCard = card(
    "Problem",
    button("Download a template", getTemplate),
    files.element,
    columns.element,
    el("p.muted", {}, "Or try an example:"),
    examples,
  );
  const optionCard = card(
    "Options",
    "Empty: as in the file, or the default",
    settings.element,
    options.element,
    warmStart,
    el("div.row.last", {}, solve, preview.state),
  );
  settings.element.addEventListener("change", read);
  read();
  attempt(alerts, "The examples did not load", async () =>
    fill(examples, (await json("assets/examples")).map(exampleButton)),
  );
  const inputs = el("form.pair", { onsubmit: submit }, problemCard, optionCard);
  return { element: el("div.stack", {}, inputs, alerts, preview.element), startFrom };
}
