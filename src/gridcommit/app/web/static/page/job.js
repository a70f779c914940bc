// One job: followed while it runs, then its schedule or the reason why it has none.

import { button, el, fill } from "../view/dom.js";
import { count } from "../view/format.js";
import { warningList } from "../view/notices.js";
import { scheduleFigures, scheduleView } from "../view/schedule.js";
import { attempt, download, json, poll, request } from "./api.js";
import { statisticsCard } from "./convergence.js";
import { failureView } from "./failure.js";
import { liveView } from "./live.js";
import { badge, ended, jobName, when } from "./status.js";

const POLL_MS = 300;
const FORMATS = { xlsx: "Workbook", csv: "CSV", html: "Report", json: "JSON" };

export function jobView(id, heading, signal, startFrom) {
  const path = `jobs/${id}`;
  const [status, facts, actions] = [el("span", { role: "status" }), el("p.muted"), el("div.row")];
  const [connection, alerts, body] = [el("div.stack"), el("div.stack"), el("div.stack")];
  const live = liveView();
  const action = (text, failure, run) => button(text, () => attempt(alerts, failure, run));
  let shown = null;

  const cancel = action("Cancel", "The job was not cancelled", async () => {
    await request(`${path}/cancel`, { method: "POST" });
    fill(cancel, "Cancelling…");
  });
  const remove = action("Delete", "The job was not deleted", async () => {
    if (!confirm(`Delete ${heading.textContent} and all that it stored?`)) return;
    await request(path, { method: "DELETE" });
    location.hash = "#/jobs";
  });
  remove.classList.add("danger");

  async function follow() {
    const job = await json(path, { signal });
    if (shown !== job.status) showStatus(job);
    if (ended(job)) await showOutcome(job);
    else {
      if (shown === null) fill(actions, cancel, remove);
      if (shown === null) fill(body, live.parts, warningList(job.warnings));
      live.update(job);
    }
    shown = job.status;
    return ended(job);
  }

  function showStatus(job) {
    fill(heading, jobName(job));
    document.title = `${jobName(job)} · ${job.status} · gridcommit`;
    fill(status, badge(job));
    const attempts = job.attempts > 1 ? [count(job.attempts, "attempt")] : [];
    fill(facts, [when(job.created_at), `method ${job.options.method}`, ...attempts, job.id].join(" · "));
  }

  async function showOutcome(job) {
    const get = (part) => json(`${path}/${part}`, { signal });
    const unlessNone = (error) => (error.status === 409 ? null : Promise.reject(error));
    const answer = (part) => (job.status === "failed" ? null : get(part).catch(unlessNone));
    const [problem, schedule, statistics] = await Promise.all([
      get("problem"),
      answer("schedule"),
      answer("statistics"),
    ]);
    const again = button("Solve again…", () => startFrom(job, problem, schedule !== null));
    const hadFocus = actions.contains(document.activeElement);
    fill(actions, schedule && downloads(job), again, remove);
    if (hadFocus) heading.focus();
    const warnings = warningList(job.warnings);
    if (!schedule) fill(body, failureView(job, problem), warnings);
    else
      fill(
        body,
        scheduleFigures(problem, schedule),
        warnings,
        scheduleView(problem, schedule),
        statisticsCard(statistics),
      );
  }

  function downloads(job) {
    const save = ([format, text]) =>
      action(text, "The download failed", () =>
        download(`${path}/schedule?format=${format}`, `${jobName(job)}.${format}`),
      );
    return el(
      "div.row.joined",
      { role: "group", "aria-label": "Download" },
      el("span.muted", {}, "Download"),
      Object.entries(FORMATS).map(save),
    );
  }

  // What is left of a job that is gone, such as one deleted elsewhere, must not look current.
  const forget = (error) => {
    if (error.status === 404) [status, actions, body].forEach((part) => fill(part));
    throw error;
  };
  poll(() => follow().catch(forget), POLL_MS, signal, connection);
  const title = el("div", {}, el("div.row", {}, heading, status), facts);
  return [el("div.row.spread", {}, title, actions), connection, alerts, body];
}
