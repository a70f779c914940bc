// The owner's jobs, newest first, kept up to date.

import { button, el, fill, select } from "../view/dom.js";
import { duration, gapPercent, money } from "../view/format.js";
import { numberColumn, table, textColumn } from "../view/table.js";
import { attempt, json, poll } from "./api.js";
import { badge, jobName, STATUSES, when } from "./status.js";

const PAGE = 20;
const REFRESH_MS = 2000;
const COLUMNS = [
  textColumn("Name", (job) => el("a", { href: `#/jobs/${job.id}` }, jobName(job))),
  textColumn("Status", badge),
  numberColumn("Cost", (job) => money(job.progress?.cost)),
  numberColumn("Gap", (job) => gapPercent(job.progress?.gap)),
  numberColumn("Solve time", (job) => duration(job.progress?.seconds)),
  textColumn("Method", (job) => job.options.method),
  textColumn("Created", (job) => when(job.created_at)),
];

export function jobListView(heading, signal) {
  const [alerts, holder] = [el("div.stack"), el("div.card", {}, el("p.muted", {}, "Loading…"))];
  const filter = select([["", "all"], ...STATUSES.map((status) => [status, status])], { onchange: () => turnTo([]) });
  const newer = button("Newer", () => cursors.length && turnTo(cursors.slice(0, -1)));
  const older = button("Older", () => next && turnTo([...cursors, next]));
  const pages = el("div.row", { hidden: true }, newer, older);
  let [cursors, next, shown] = [[], null, null];

  function path() {
    const query = { limit: PAGE, status: filter.value, cursor: cursors.at(-1) };
    return `jobs?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`;
  }

  function turnTo(trail) {
    [cursors, next] = [trail, null];
    attempt(alerts, "The jobs did not load", refresh);
  }

  async function refresh() {
    const asked = path();
    const { jobs, next_cursor } = await json(asked, { signal });
    if (asked !== path()) return;
    next = next_cursor;
    [newer.ariaDisabled, older.ariaDisabled] = [!cursors.length, !next];
    pages.hidden = !cursors.length && !next;
    const content = JSON.stringify([asked, jobs]);
    if (content === shown) return;
    shown = content;
    keepingPlace(holder, () => fill(holder, jobs.length ? table("Jobs", COLUMNS, jobs) : nothing(filter.value)));
  }

  poll(refresh, REFRESH_MS, signal, alerts);
  return [el("div.row.spread", {}, heading, el("label.row", {}, "Status", filter)), alerts, holder, pages];
}

function nothing(status) {
  const title = el("h2", {}, status ? `No ${status} jobs` : "No jobs yet");
  return el("div.empty", {}, title, el("a", { href: "#/" }, "Start one from your files or an example"));
}

/** A refresh must not take the keyboard's focus or the sideways scroll from someone who is reading. */
function keepingPlace(holder, redraw) {
  const focusable = () => [...holder.querySelectorAll(".scroll, a")];
  const focused = focusable().find((element) => element === document.activeElement);
  const left = holder.firstChild.scrollLeft;
  redraw();
  holder.firstChild.scrollLeft = left;
  if (focused)
    focusable()
      .find((element) => element.href === focused.href)
      ?.focus({ preventScroll: true });
}
