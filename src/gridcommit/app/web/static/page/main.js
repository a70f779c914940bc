// Picks the view for the address after "#". The views use only the public API.

import { el, fill } from "../view/base/dom.js";
import { jobListView } from "./job-list.js";
import { jobView } from "./job/job.js";
import { newJobView } from "./new/new-job.js";
import { compareView } from "./studies/compare.js";

const ADDRESS = /^#\/(jobs)(?:\/([\w-]+)(?:\/compare\/([\w-]+))?)?(?:\?(.*))?$/;
const main = document.querySelector("main");
// Built once, so that files and options are still there after a look at another job.
const newJob = newJobView();
let visit = null;

function route() {
  const arriving = visit === null;
  visit?.abort();
  visit = new AbortController();
  const [, section, id, other, query] = ADDRESS.exec(location.hash) ?? [];
  const heading = el("h1", { tabindex: -1 }, other ? "Comparison" : id ? "Job" : section ? "Jobs" : "New job");
  document.title = `${heading.textContent} · gridcommit`;
  if (other) fill(main, compareView([id, other], heading, visit.signal));
  else if (id) fill(main, jobView(id, heading, visit.signal, newJob.startFrom));
  else if (section) fill(main, jobListView(heading, visit.signal, new URLSearchParams(query)));
  else fill(main, heading, newJob.element);
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#/${section ?? ""}` ? "page" : null;
  }
  scrollTo(0, 0);
  if (!arriving) heading.focus();
}

addEventListener("hashchange", route);
route();
