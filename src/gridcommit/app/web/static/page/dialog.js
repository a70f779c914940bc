// A form over the page, for one thing to do with a job.

import { button, el } from "../view/base/dom.js";
import { attempt } from "./api.js";

/** `act` runs on submit. The dialog closes once it has worked, and otherwise shows why not. */
export function openDialog(title, content, verb, act) {
  const alerts = el("div.stack");
  const submit = el("button.primary", {}, verb);
  async function onsubmit(event) {
    event.preventDefault();
    if (submit.ariaDisabled === "true") return;
    submit.ariaDisabled = true;
    await attempt(alerts, "That did not work", async () => {
      await act();
      dialog.close();
    });
    submit.ariaDisabled = false;
  }
  const buttons = el(
    "div.row.last",
    {},
    submit,
    button("Close", () => dialog.close()),
  );
  const form = el("form.stack", { onsubmit }, el("h2", {}, title), content, alerts, buttons);
  const dialog = el("dialog.card.broad", { "aria-label": title, onclose: () => dialog.remove() }, form);
  // In `main`, it goes when the view does.
  document.querySelector("main").append(dialog);
  dialog.showModal();
}

export const field = (label, input) => el("label.field", {}, label, input);

export const nameInput = (value, placeholder) => el("input", { type: "text", maxlength: 200, value, placeholder });
