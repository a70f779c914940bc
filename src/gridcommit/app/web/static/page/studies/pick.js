// Choosing a job to compare with.

import { el, fill, select } from "../../view/base/dom.js";
import { attempt, json } from "../api.js";
import { field, openDialog } from "../dialog.js";
import { jobName, when } from "../status.js";

const MOST_LISTED = 50;

export function openCompare(job) {
  const [alerts, choice] = [el("div.stack"), select([], { size: 8, required: true })];
  const search = el("input", { type: "search", oninput: list });
  function list() {
    const q = search.value.trim();
    attempt(alerts, "The jobs did not load", async () => {
      const { jobs } = await json(`jobs?${new URLSearchParams({ limit: MOST_LISTED, ...(q && { q }) })}`);
      const others = jobs.filter(({ id, status }) => id !== job.id && status !== "failed");
      const option = (other) => el("option", { value: other.id }, `${jobName(other)} · ${when(other.created_at)}`);
      if (q === search.value.trim()) fill(choice, others.map(option));
    });
  }
  list();
  openDialog(
    "Compare with another job",
    [field("Find by name", search), field("Other job", choice), alerts],
    "Compare",
    () => {
      location.hash = `#/jobs/${job.id}/compare/${choice.value}`;
    },
  );
}
