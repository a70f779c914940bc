// Spinning reserve, and each reserve product: who holds it, and its price.

import { card, el, fill, select } from "./base/dom.js";
import { amount, count, money } from "./base/format.js";
import { most, sum, used } from "./base/numbers.js";
import { numberColumn, pagedTable, textColumn } from "./base/table.js";
import { INK, MISSED, ORANGE } from "./charts/plot.js";
import { stepFigure } from "./charts/steps.js";
import { OTHER, PALETTE } from "./plants/fleet.js";
import { PRICE } from "./prices.js";

const MOST_HOLDERS = 7;

const needed = (missing, required) => [
  used(missing) && { label: "Missing", ...MISSED, values: missing },
  { label: "Needed", colour: INK, values: required, line: true },
];

export function reserveCard(periods, zoom) {
  const held = { label: "Held", colour: "#a9cbec", values: periods.reserve_mw };
  const series = [held, ...needed(periods.reserve_shortfall_mw, periods.reserve_required_mw)];
  const chart = zoom.chart("Spinning reserve held against the need", (frame) =>
    stepFigure(frame, series, { unit: "MW" }),
  );
  return card("Reserve", "Spinning, from thermal units", chart.element);
}

export function productCard(products, zoom) {
  const { horizon } = zoom;
  const choices = products.map(({ name, direction = "up" }, index) => [index, `${name} (${direction})`]);
  const choice = select(choices, { onchange: show });
  const holders = () =>
    products[choice.value].providers
      .map((holder) => ({ ...holder, mwh: sum(holder.held_mw) * horizon.hours }))
      .sort((a, b) => b.mwh - a.mwh);
  const held = zoom.chart("A reserve product, by who holds it", (frame) => {
    const { shortfall_mw, requirement_mw } = products[choice.value];
    const series = [...holderSeries(holders(), horizon), ...needed(shortfall_mw, horizon.expand(requirement_mw))];
    return stepFigure(frame, series, { unit: "MW", height: 220 });
  });
  const price = zoom.chart("A reserve product's price", (frame) => {
    const series = [{ label: "Price", colour: ORANGE, values: products[choice.value].price, line: true }];
    return stepFigure(frame, series, { ...PRICE, height: 220 });
  });
  const list = el("div");
  const columns = [
    textColumn("Holder", (holder) => holder.name),
    numberColumn("Peak MW", (holder) => amount(most(holder.held_mw))),
    numberColumn("MW × hours", (holder) => amount(holder.mwh)),
    numberColumn("Worth", (holder) => money(horizon.worth(holder.held_mw, products[choice.value].price))),
  ];
  const showHolders = () => fill(list, pagedTable("Holders", columns, holders(), { size: 8, words: (h) => h.name }));
  function show() {
    held.refresh();
    price.refresh();
    showHolders();
  }
  showHolders();
  return card(
    "Reserve products",
    el("label.row", {}, "Product", choice),
    el("div.pair.level", {}, held.element, price.element),
    el("details", {}, el("summary", {}, "Who holds it"), list),
  );
}

function holderSeries(holders, horizon) {
  const rest = holders.length > MOST_HOLDERS ? holders.splice(MOST_HOLDERS - 1) : [];
  const others = horizon.total(rest, (holder) => holder.held_mw);
  return [
    ...holders.map((holder, at) => ({ label: holder.name, colour: PALETTE[at], values: holder.held_mw })),
    rest.length > 0 && { label: count(rest.length, "other"), colour: OTHER, values: others },
  ];
}
