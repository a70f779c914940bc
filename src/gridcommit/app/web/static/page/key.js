// The API key: asked for at the first 401, and kept only for the life of the tab.

import { el } from "../view/base/dom.js";

const STORED = "gridcommit-key";
const forget = document.getElementById("forget-key");
let asking = null;

export const currentKey = () => sessionStorage.getItem(STORED);

/** Resolves once a key has been entered. Calls that are refused meanwhile share the one dialog. */
export function askForKey() {
  asking ??= new Promise((resolve) => {
    const refused = currentKey() !== null;
    const input = el("input", { type: "password", required: true, pattern: "[ -~]*[!-~][ -~]*", autocomplete: "off" });
    const onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(STORED, input.value.trim());
      forget.hidden = false;
      dialog.close();
      dialog.remove();
      asking = null;
      resolve();
    };
    const form = el(
      "form.stack",
      { onsubmit },
      el("h2", {}, "This service needs a key"),
      refused && el("p.notice.error", { role: "alert" }, "That key was refused."),
      el("label.field", {}, "API key", input),
      el("p.muted", {}, "It is kept until this tab closes."),
      el("button.primary", {}, "Use key"),
    );
    // Nothing works without a key, so Escape only brings the dialog back.
    const onclose = () => dialog.isConnected && dialog.showModal();
    const dialog = el("dialog.card", { "aria-label": "Key needed", onclose }, form);
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}

forget.hidden = currentKey() === null;
forget.addEventListener("click", () => {
  sessionStorage.removeItem(STORED);
  location.reload();
});
