// One job: followed while it runs, then its schedule or the reason why it has none.

import { button, el, fill } from "../../view/base/dom.js";
import { count } from "../../view/base/format.js";
import { warningList } from "../../view/base/notices.js";
import { scheduleView } from "../../view/schedule.js";
import { attempt, download, json, poll, request } from "../api.js";
import { badge, ended, jobName, tagLinks, when } from "../status.js";
import { openNextDay } from "../studies/next-day.js";
import { openCompare } from "../studies/pick.js";
import { openWhatIf } from "../studies/what-if.js";
import { failureView } from "./failure.js";
import { openLabels } from "./labels.js";
import { liveView } from "./live.js";
import { answerOf, outcomeOf } from "./outcome.js";

const POLL_MS = 300;
const FORMATS = { xlsx: "Workbook", csv: "CSV", html: "Report", json: "JSON" };

export function jobView(id, heading, signal, startFrom) {
  const path = `jobs/${id}`;
  const [status, facts, actions] = [el("span", { role: "status" }), el("p.muted"), el("div.row.spread")];
  const labels = el("div.row.muted");
  const [connection, alerts, body] = [el("div.stack"), el("div.stack"), el("div.stack")];
  const live = liveView(signal);
  const action = (text, failure, run) => button(text, () => attempt(alerts, failure, run));
  let [job, shown] = [null, null];
  const rename = button("Name and tags…", () => openLabels(job, showStatus), { class: "link" });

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
    const latest = await json(path, { signal });
    if (shown !== latest.status) showStatus(latest);
    if (ended(latest)) await showOutcome();
    else {
      if (shown === null) fill(actions, el("div.row.joined", {}, cancel, remove));
      if (shown === null) fill(body, live.parts, warningList(job.warnings));
      await live.update(latest);
    }
    shown = latest.status;
    return ended(latest);
  }

  function showStatus(latest) {
    job = latest;
    fill(heading, jobName(job));
    document.title = `${jobName(job)} · ${job.status} · gridcommit`;
    fill(status, badge(job));
    const attempts = job.attempts > 1 ? [count(job.attempts, "attempt")] : [];
    fill(facts, [when(job.created_at), `method ${job.options.method}`, ...attempts, job.id].join(" · "));
    const base = job.based_on !== job.follows && job.based_on;
    fill(
      labels,
      tagLinks(job),
      rename,
      base && el("a", { href: `#/jobs/${base}/compare/${id}` }, "Compare with its base"),
      job.follows && el("a", { href: `#/jobs/${job.follows}` }, "The job before"),
    );
  }

  async function showOutcome() {
    if (shown === null) fill(body, el("p.empty.muted", {}, "Loading…"));
    const [{ problem, schedule }, statistics] = await Promise.all([
      outcomeOf(job, signal),
      answerOf(job, "statistics", signal),
    ]);
    const hadFocus = actions.contains(document.activeElement);
    const studies = [
      button("What if…", () => openWhatIf(job, problem, schedule !== null)),
      schedule && button("Next day…", () => openNextDay(job, problem)),
      schedule && button("Compare…", () => openCompare(job)),
      button("Solve again…", () => startFrom(job, problem, schedule !== null)),
    ];
    fill(actions, el("div.row.joined", {}, studies, remove), schedule && downloads());
    if (hadFocus) heading.focus();
    if (!schedule) return fill(body, failureView(job, problem), warningList(job.warnings));
    const layout = problem.buses?.length && json(`${path}/layout`, { signal });
    fill(body, scheduleView({ problem, schedule, warnings: job.warnings, statistics, layout }));
  }

  function downloads() {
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
    if (error.status === 404) [status, labels, actions, body].forEach((part) => fill(part));
    throw error;
  };
  poll(() => follow().catch(forget), POLL_MS, signal, connection);
  const title = el("div", {}, el("div.row", {}, heading, status), el("div.row.facts", {}, facts, labels));
  return [title, actions, connection, alerts, body];
}
