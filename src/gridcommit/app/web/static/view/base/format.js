// Numbers as text. One locale everywhere, so that they read the same as the service's own messages.

import { least, most } from "./numbers.js";

const MISSING = "–";
const formats = [0, 1, 2, 3].map((digits) => new Intl.NumberFormat("en-US", { maximumFractionDigits: digits }));
const cents = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const precise = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 8 });

/** Fewer decimals as the number grows. */
export function amount(value) {
  if (value == null) return MISSING;
  const size = Math.abs(value);
  return size < 5e-4 ? "0" : formats[size >= 1000 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3].format(value);
}

/** An input, all but unrounded, so that a misread shows. */
export const exact = (value) => (value == null ? MISSING : precise.format(value));

export const money = (value) => (value == null ? MISSING : cents.format(Math.abs(value) < 0.005 ? 0 : value));

/** Rounded up: a proof is never shown as tighter than it is. */
export function gapPercent(gap) {
  if (gap == null) return MISSING;
  if (gap < 1e-5) return gap > 0 ? "< 0.001%" : "0%";
  const digits = gap < 0.01 ? 3 : 2;
  return `${formats[digits].format(Math.ceil(gap * 100 * 10 ** digits - 1e-9) / 10 ** digits)}%`;
}

export function duration(seconds) {
  if (seconds == null) return MISSING;
  if (seconds < 120) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

export const count = (n, noun, plural = `${noun}s`) => `${amount(n)} ${n === 1 ? noun : plural}`;

/** A difference, with its sign. */
export const signed = (value, format = amount) =>
  `${value > 0 && format(value) !== format(0) ? "+" : ""}${format(value)}`;

export function range(values) {
  const [low, high] = [amount(least(values)), amount(most(values))];
  return low === high ? low : `${low}${low.startsWith("-") ? " to " : "–"}${high}`;
}

/** The first few of a list. */
export function some(items, named = 12) {
  const rest = items.length - named;
  return `${items.slice(0, named).join(", ")}${rest > 0 ? ` and ${amount(rest)} more` : ""}`;
}

/** Names in a fleet tend to differ at their ends, so the middle goes. */
export function shorten(name, length) {
  const letters = [...name];
  return letters.length <= length ? name : [...letters.slice(0, length - 8), "…", ...letters.slice(-7)].join("");
}
