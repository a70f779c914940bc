// What an ended job has stored.

import { json } from "../api.js";

/** Its problem, and its schedule or null. */
export async function outcomeOf(job, signal) {
  const [problem, schedule] = await Promise.all([
    json(`jobs/${job.id}/problem`, { signal }),
    answerOf(job, "schedule", signal),
  ]);
  return { problem, schedule };
}

export function answerOf(job, part, signal) {
  const unlessNone = (error) => (error.status === 409 ? null : Promise.reject(error));
  return job.status === "failed" ? null : json(`jobs/${job.id}/${part}`, { signal }).catch(unlessNone);
}
