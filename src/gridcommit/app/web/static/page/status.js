// What the list and a job's page both say about a job.

import { el } from "../view/base/dom.js";
import { amount } from "../view/base/format.js";
import { LEAST_MWH } from "../view/headline.js";

export const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"];

export const ended = (job) => job.status !== "queued" && job.status !== "running";

export const jobName = (job) => job.name ?? `Job ${job.id.slice(0, 8)}`;

export const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export const statusWord = (job) => (job.error?.code === "infeasible" ? "infeasible" : job.status);

/** A schedule that sheds load or overloads a line says so in place of "succeeded". */
export function badge(job) {
  const misses = Object.entries({ unserved: job.unserved_mwh, overload: job.overload_mwh })
    .filter(([, mwh]) => mwh >= LEAST_MWH)
    .map(([what, mwh]) => el("span.badge.missed", {}, `${amount(mwh)} MWh ${what}`));
  const clean = !misses.length || job.status !== "succeeded";
  return el("span.badges", {}, clean && el(`span.badge.${job.status}`, {}, statusWord(job)), misses);
}

/** Each leads to the jobs that share it. */
export const tagLinks = (job) =>
  Object.entries(job.tags).map(([key, value]) =>
    el("a.tag", { href: `#/jobs?${new URLSearchParams({ tag: `${key}:${value}` })}` }, `${key}: ${value}`),
  );
