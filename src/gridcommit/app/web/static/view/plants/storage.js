// How full the stores are.

import { card, el, select } from "../base/dom.js";
import { amount, count } from "../base/format.js";
import { sum, used } from "../base/numbers.js";
import { numberColumn, pagedTable, textColumn } from "../base/table.js";
import { INK } from "../charts/plot.js";
import { stepFigure } from "../charts/steps.js";
import { STORE_COLOURS } from "./fleet.js";

const MOST_STACKED = 8;

export function storageCard(stores, zoom) {
  const { horizon } = zoom;
  const total = (some, key) => horizon.total(some, (store) => store[key]);
  const choice = select([["", "All stores"], ...stores.map((store, index) => [index, store.name])], {
    onchange: () => chart.refresh(),
  });
  const chart = zoom.chart("The stores' levels against their capacity", (frame) => {
    const shown = choice.value ? [stores[choice.value]] : stores;
    const levels =
      shown.length > MOST_STACKED
        ? [{ label: count(shown.length, "store"), colour: STORE_COLOURS[0], values: total(shown, "level_mwh") }]
        : shown.map((store, at) => ({ label: store.name, colour: STORE_COLOURS[at], values: store.level_mwh }));
    const capacity = { label: "Capacity", colour: INK, values: total(shown, "capacity_mwh"), line: true, dashed: true };
    return stepFigure(frame, [...levels, capacity], { unit: "MWh", height: 200, inset: true });
  });
  const energy = (key) => (store) => amount(sum(store[key]) * horizon.hours);
  const columns = [
    textColumn("Store", (store) => store.name),
    numberColumn("Charged MWh", energy("charge_mw")),
    numberColumn("Discharged MWh", energy("discharge_mw")),
    stores.some((store) => used(store.spill_mw)) && numberColumn("Spilled MWh", energy("spill_mw")),
    numberColumn("Last level MWh", (store) => amount(store.level_mwh.at(-1))),
  ];
  const control = stores.length > 1 ? el("label.row", {}, "Store", choice) : "The level at each period's end";
  const totals = pagedTable("Stores", columns, stores, { size: 6, words: (store) => store.name });
  return card(
    "Storage",
    control,
    chart.element,
    el("details", {}, el("summary", {}, "Figures for each store"), totals),
  );
}
