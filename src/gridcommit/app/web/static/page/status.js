// What the list and a job's page both say about a job.

import { el } from "../view/dom.js";

export const STATUSES = ["queued", "running", "succeeded", "failed", "cancelled"];

export const ended = (job) => job.status !== "queued" && job.status !== "running";

export const jobName = (job) => job.name ?? `Job ${job.id.slice(0, 8)}`;

export const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export const statusWord = (job) => (job.error?.code === "infeasible" ? "infeasible" : job.status);

export const badge = (job) => el(`span.badge.${job.status}`, {}, statusWord(job));
