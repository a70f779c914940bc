// Picks the view for the address after "#". The views use only the public API.

import { el, fill } from "../view/dom.js";
import { jobView } from "./job.js";
import { jobListView } from "./job-list.js";
import { newJobView } from "./new-job.js";

const main = document.querySelector("main");
// Built once, so that files and options are still there after a look at another job.
const newJob = newJobView();
let visit = null;

function route() {
  const arriving = visit === null;
  visit?.abort();
  visit = new AbortController();
  const [, section, id] = /^#\/(jobs)(?:\/([\w-]+))?$/.exec(location.hash) ?? [];
  const heading = el("h1", { tabindex: -1 }, id ? "Job" : section ? "Jobs" : "New job");
  document.title = `${heading.textContent} · gridcommit`;
  if (id) fill(main, jobView(id, heading, visit.signal, newJob.startFrom));
  else fill(main, section ? jobListView(heading, visit.signal) : [heading, newJob.element]);
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#/${section ?? ""}` ? "page" : null;
  }
  scrollTo(0, 0);
  if (!arriving) heading.focus();
}

addEventListener("hashchange", route);
route();
