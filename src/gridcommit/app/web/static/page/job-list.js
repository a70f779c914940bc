// The owner's jobs, newest first, kept up to date.

import { button, el, fill, select } from "../view/base/dom.js";
import { duration, gapPercent, money } from "../view/base/format.js";
import { numberColumn, table, textColumn } from "../view/base/table.js";
import { attempt, json, poll } from "./api.js";
import { badge, jobName, STATUSES, tagLinks, when } from "./status.js";

const PAGE = 20;
const REFRESH_MS = 2000;
const COLUMNS = [
  textColumn("Name", (job) => el("a", { href: `#/jobs/${job.id}` }, jobName(job))),
  textColumn("Status", badge),
  numberColumn("Cost", (job) => money(job.progress?.cost)),
  numberColumn("Gap", (job) => gapPercent(job.progress?.gap)),
  numberColumn("Solve time", (job) => duration(job.progress?.seconds)),
  textColumn("Tags", (job) => el("span.badges", {}, tagLinks(job))),
  textColumn("Method", (job) => job.options.method),
  textColumn("Created", (job) => when(job.created_at)),
];

export function jobListView(heading, signal, wanted) {
  const [alerts, holder] = [el("div.stack"), el("div.card.jobs", {}, el("p.muted", {}, "Loading…"))];
  const filter = select([["", "all"], ...STATUSES.map((status) => [status, status])], { onchange: () => turnTo([]) });
  const box = (key, placeholder) =>
    el("input", { type: "search", value: wanted.get(key), placeholder, oninput: () => turnTo([]) });
  const [search, tag] = [box("q", "Part of a name"), box("tag", "key:value")];
  filter.value = wanted.get("status") ?? "";
  const newer = button("Newer", () => cursors.length && turnTo(cursors.slice(0, -1)));
  const older = button("Older", () => next && turnTo([...cursors, next]));
  const pages = el("div.row", { hidden: true }, newer, older);
  let [cursors, next, shown] = [[], null, null];

  // Until its colon is typed, a tag is not yet one.
  const filters = () => ({ status: filter.value, q: search.value.trim(), tag: /.:/.test(tag.value) && tag.value });
  const queryOf = (values) => new URLSearchParams(Object.entries(values).filter(([, value]) => value));

  function path() {
    return `jobs?${queryOf({ limit: PAGE, ...filters(), cursor: cursors.at(-1) })}`;
  }

  function turnTo(trail) {
    [cursors, next] = [trail, null];
    // So that going back from a job, or a bookmark, finds the same list.
    history.replaceState(null, "", `#/jobs?${queryOf(filters())}`);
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
    keepingPlace(holder, () => fill(holder, jobs.length ? table("Jobs", COLUMNS, jobs) : nothing(filters())));
  }

  poll(refresh, REFRESH_MS, signal, alerts);
  const controls = Object.entries({ Name: search, Tag: tag, Status: filter }).map((pair) => el("label.row", {}, pair));
  return [el("div.row.spread", {}, heading, el("div.row", {}, controls)), alerts, holder, pages];
}

function nothing({ status, q, tag }) {
  const title = el("h2", {}, q || tag ? "No job matches" : status ? `No ${status} jobs` : "No jobs yet");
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
