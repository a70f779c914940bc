// From a job to the one that begins as it ended.

import { el } from "../../view/base/dom.js";
import { count, shorten } from "../../view/base/format.js";
import { Horizon } from "../../view/charts/horizon.js";
import { json, send } from "../api.js";
import { field, nameInput, openDialog } from "../dialog.js";
import { jobName } from "../status.js";

const TABLES = { demand: "New demand table (optional)", renewables: "New renewables table (optional)" };

export function openNextDay(job, problem) {
  const horizon = new Horizon(problem);
  const [, stem, day] = /^(.*?)(?:, day (\d+))?$/s.exec(jobName(job));
  const name = nameInput(`${shorten(stem, 180)}, day ${Number(day ?? 1) + 1}`);
  const pickers = Object.keys(TABLES).map((key) => el("input", { type: "file", name: key }));
  const from = horizon.dated ? `, from ${horizon.time(horizon.periods.length)}` : "";
  const content = [
    el("p", {}, `The next ${count(horizon.periods.length, "period")}${from}. Units and stores begin as they ended.`),
    el("p.muted", {}, "Without new tables, demand, renewables and outages repeat this job's."),
    pickers.map((picker) => field(TABLES[picker.name], picker)),
    field("Job name", name),
  ];
  openDialog("Next day", content, "Solve", async () => {
    const given = { name: name.value.trim() || null, based_on: job.id, follows: job.id, tags: job.tags };
    const options = Object.entries(job.options).filter(([key, value]) => value !== null && key !== "warm_start");
    const [path, form] = [`jobs?${new URLSearchParams(options)}`, new FormData()];
    const chosen = pickers.filter((picker) => picker.files.length);
    for (const picker of chosen) form.append(picker.name, picker.files[0]);
    for (const [key, value] of Object.entries({ ...given, tags: JSON.stringify(job.tags) }))
      value && form.append(key, value);
    const made = await (chosen.length
      ? json(path, { method: "POST", body: form })
      : send("POST", path, { ...given, problem: {} }));
    location.hash = `#/jobs/${made.id}`;
  });
}
