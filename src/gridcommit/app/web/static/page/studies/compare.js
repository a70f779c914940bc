// Two jobs, followed until both have ended, and then side by side.

import { el, fill } from "../../view/base/dom.js";
import { json, poll } from "../api.js";
import { failureView } from "../job/failure.js";
import { liveView } from "../job/live.js";
import { outcomeOf } from "../job/outcome.js";
import { badge, ended, jobName } from "../status.js";
import { differenceCard } from "./differences.js";
import { outcomeCards } from "./outcomes.js";

const POLL_MS = 400;

export function compareView(ids, heading, signal) {
  const [connection, names, body] = [el("div.stack"), el("div.pair"), el("div.stack")];
  const get = (path) => json(`jobs/${path}`, { signal });
  let [live, shown] = [null, null];

  async function follow() {
    const jobs = await Promise.all(ids.map(get));
    const statuses = jobs.map((job) => job.status).join();
    if (statuses !== shown) fill(names, jobs.map(sideName));
    shown = statuses;
    const unfinished = jobs.findLast((job) => !ended(job));
    if (unfinished) {
      if (live?.id !== unfinished.id) fill(body, (live = { id: unfinished.id, ...liveView(signal) }).parts);
      await live.update(unfinished);
      return false;
    }
    const sides = await Promise.all(jobs.map(async (job) => ({ job, ...(await outcomeOf(job, signal)) })));
    const without = sides.filter((side) => !side.schedule);
    if (without.length) {
      const failures = without.map(({ job, problem }) => [
        el("h2.divider", {}, jobName(job)),
        failureView(job, problem),
      ]);
      fill(body, differenceCard(sides[0].problem, sides[1].problem), failures);
    } else fill(body, outcomeCards(sides, await get(`${ids[0]}/compare/${ids[1]}`)));
    return true;
  }

  poll(follow, POLL_MS, signal, connection);
  const swap = el("a", { href: `#/jobs/${ids[1]}/compare/${ids[0]}` }, "Swap A and B");
  return [el("div.row.spread", {}, heading, swap), connection, names, body];
}

const sideName = (job, side) =>
  el("div.card.row", {}, el("b", {}, "AB"[side]), el("a.grow", { href: `#/jobs/${job.id}` }, jobName(job)), badge(job));
