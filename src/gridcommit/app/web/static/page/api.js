// Calls to the service. Paths are relative, so the page also works under a proxy's prefix.

import { el, fill } from "../view/base/dom.js";
import { bullets, notice } from "../view/base/notices.js";
import { askForKey, currentKey } from "./key.js";

const RETRY_MS = 2000;

/** An RFC 9457 answer. Status 0 means that none came. */
export class ApiError extends Error {
  constructor(status, detail, errors = []) {
    super(detail);
    this.status = status;
    this.errors = errors;
  }
}

export async function request(path, init = {}) {
  const key = currentKey();
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  const response = await fetch(path, { ...init, headers: { ...init.headers, ...headers } }).catch(() => {
    init.signal?.throwIfAborted();
    throw new ApiError(0, "The service does not answer.");
  });
  if (response.ok) return response;
  if (response.status === 401) {
    if (key === currentKey()) await askForKey();
    return request(path, init);
  }
  const { detail, errors } = await response.json().catch(() => ({}));
  throw new ApiError(response.status, detail ?? `The service answered with status ${response.status}.`, errors);
}

export const json = async (path, init) => (await request(path, init)).json();

export const send = (method, path, body) =>
  json(path, { method, body: JSON.stringify(body), headers: { "Content-Type": "application/json" } });

/** A plain link could not carry the key, so the file is fetched first. */
export async function download(path, filename) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(path)).blob());
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Runs `step` every `ms` until it returns true or `signal` aborts. Outages show in `alerts`, and are waited out. */
export async function poll(step, ms, signal, alerts) {
  while (!signal.aborted) {
    let pause = ms;
    try {
      const done = await step();
      fill(alerts);
      if (done) return;
    } catch (error) {
      if (signal.aborted) return;
      if (error.status >= 400 && error.status < 500) return fill(alerts, errorNotice("This cannot be shown", error));
      if (!alerts.hasChildNodes()) fill(alerts, errorNotice("Out of touch with the service; trying again", error));
      pause = RETRY_MS;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Runs what the user asked for, and says in `alerts` why it failed. `shown` may dress each message. */
export async function attempt(alerts, title, action, shown) {
  fill(alerts);
  try {
    await action();
  } catch (error) {
    if (error.name !== "AbortError") fill(alerts, errorNotice(title, error, shown));
  }
}

function errorNotice(title, error, shown = (text) => text) {
  const details = error.errors?.map((fault) => fault.detail) ?? [];
  return notice(
    "error",
    title,
    details.length > 1 ? bullets(details.map((text) => shown(text))) : el("p", {}, shown(details[0] ?? error.message)),
  );
}
