// How a grid looks in one period: buses by price, branches by loading.

import { amount, money, some } from "../base/format.js";
import { NOISE } from "../base/numbers.js";
import { RED } from "../charts/plot.js";

const PRICE_STOPS = [
  [252, 236, 140],
  [122, 209, 130],
  [36, 152, 150],
  [52, 94, 160],
  [62, 20, 100],
];
const SHADES = 32;
const LOADINGS = [
  { under: 0.5, label: "Under 50%", colour: "#b9c3ce", width: 1 },
  { under: 0.8, label: "50–80%", colour: "#6b7a8a", width: 1.3 },
  { under: Infinity, label: "Over 80%", colour: "#eb9a1e", width: 1.8 },
];
const BINDS = { label: "Binds", colour: "#d92b2b", width: 2.6, bold: true };
const OVERLOADED = { label: "Overloaded", colour: "#c000a8", width: 3, bold: true };
const LOST = { label: "Its loss binds another", colour: "#17232f", width: 1.2, dash: [3, 4], bold: true };
const OUT = { label: "Out", colour: "#b9c3ce", width: 1, dash: [2, 5] };
const LINK = { label: "Link", colour: "#2f81d6", width: 1.6, dash: [9, 3] };
/** In the order of drawing, so that the gravest is on top. */
const STROKES = [OUT, ...LOADINGS, LINK, BINDS, OVERLOADED, LOST];

const shades = Array.from({ length: SHADES }, (_, shade) => {
  const place = (shade / (SHADES - 1)) * (PRICE_STOPS.length - 1);
  const low = Math.min(Math.floor(place), PRICE_STOPS.length - 2);
  const mixed = PRICE_STOPS[low].map((part, at) => part + (place - low) * (PRICE_STOPS[low + 1][at] - part));
  return `rgb(${mixed.map(Math.round).join(" ")})`;
});

export function sceneOf(grid, period) {
  const prices = grid.buses.map((bus) => bus.price[period]);
  const sorted = Float64Array.from(prices).sort();
  const [low, high] = scaleOf(sorted);
  const flat = high - low < 0.01;
  const share = (price) => (flat ? 0.5 : Math.min(Math.max((price - low) / (high - low), 0), 1));
  const shadeOf = (price) => shades[Math.round(share(price) * (SHADES - 1))];

  const strokes = new Map(STROKES.map((stroke) => [stroke, []]));
  for (const branch of grid.branches) strokes.get(strokeOf(grid, branch, period)).push(branch);
  strokes.set(
    LOST,
    grid.bindingIn(period).flatMap(({ lost }) => grid.line.get(lost) ?? []),
  );
  const short = grid.buses.filter((bus) => bus.shortfall_mw?.[period] > NOISE);

  const ends = [
    `${money(low)}${sorted[0] < low ? " or less" : ""}`,
    `${money(high)}${sorted.at(-1) > high ? " or more" : ""}`,
  ];
  const legend = [
    flat
      ? { label: `${money(low)} per MWh at every bus`, colour: shadeOf(low), shape: "dot" }
      : { before: ends[0], label: `${ends[1]} per MWh`, colour: `linear-gradient(90deg, ${shades})`, shape: "ramp" },
    short.length > 0 && { label: "Unserved demand", colour: RED, shape: "ring" },
    ...STROKES.filter((stroke) => strokes.get(stroke).length).map((one) => ({
      ...one,
      shape: one.dash ? "dashed" : "line",
    })),
  ];
  return { period, fills: Map.groupBy(grid.buses, (bus) => shadeOf(bus.price[period])), strokes, short, legend };
}

/** A few extreme buses of a large grid would leave all the others one colour, so the scale leaves them out. */
function scaleOf(sorted) {
  const skipped = Math.floor(sorted.length / 100);
  const [low, high] = [sorted[skipped], sorted.at(-1 - skipped)];
  const apart = sorted.map((price) => Math.abs(price - low)).filter((distance) => distance >= 0.01);
  if (high - low >= 0.01 || !apart.length) return [low, high];
  // Nearly all have one price, and the scale is for the usual one of the rest.
  const usual = apart.sort()[Math.floor((apart.length - 1) / 2)];
  return [Math.max(sorted[0], low - usual), Math.min(sorted.at(-1), high + usual)];
}

function strokeOf(grid, branch, period) {
  if (branch.kind === "link") return LINK;
  if (branch.out?.[period]) return OUT;
  const binding = grid.binding(branch, period);
  if (binding) return binding.overload > NOISE ? OVERLOADED : BINDS;
  const loading = grid.loading(branch, period) ?? 0;
  return LOADINGS.find(({ under }) => loading < under);
}

/** Lines of text about a bus or a branch. */
export function describe(grid, part, period) {
  if (part.kind === "bus") {
    const missed = (what, key) => part[key]?.[period] > NOISE && `${what}: ${amount(part[key][period])} MW`;
    const plants = part.plants.length > 0 && `Plants: ${some(part.plants, 3)}`;
    const price = `Price: ${money(part.price[period])} per MWh`;
    return [price, missed("Unserved", "shortfall_mw"), missed("Surplus", "surplus_mw"), plants].filter(Boolean);
  }
  if (part.out?.[period]) return ["Out of service"];
  const [mw, limit, binding] = [part.flow_mw[period], grid.limit(part, period), grid.binding(part, period)];
  const [from, to] = mw < 0 ? [part.to_bus, part.from_bus] : [part.from_bus, part.to_bus];
  return [
    `${amount(Math.abs(mw))} MW from ${from} to ${to}`,
    limit === null ? "No limit" : `${amount(100 * grid.loading(part, period))}% of ${amount(limit)} MW`,
    binding &&
      `Binds ${binding.lost === null ? "intact" : `if ${binding.lost} is lost`}: ${money(binding.price)} per MWh`,
    binding?.overload > NOISE && `Overloaded by ${amount(binding.overload)} MW`,
  ].filter(Boolean);
}
