// The marginal prices of energy and of spinning reserve.

import { card } from "./base/dom.js";
import { money } from "./base/format.js";
import { least, most, used } from "./base/numbers.js";
import { BLUE, ORANGE } from "./charts/plot.js";
import { stepFigure } from "./charts/steps.js";

export const PRICE = { unit: "per MWh", format: money };

export function priceCard({ periods, buses = [] }, zoom, inset) {
  const across = (pick) => zoom.horizon.periods.map((period) => pick(buses.map((bus) => bus.price[period])));
  const series = [
    buses.length > 1 && {
      label: "Lowest to highest bus",
      colour: "#cfe0f3",
      lows: across(least),
      values: across(most),
    },
    used(periods.reserve_required_mw) && {
      label: "Reserve",
      colour: ORANGE,
      values: periods.reserve_price,
      line: true,
    },
    { label: "Energy", colour: BLUE, values: periods.energy_price, line: true },
  ];
  const chart = zoom.chart("Energy and reserve prices", (frame) => stepFigure(frame, series, { ...PRICE, inset }));
  return card("Prices", "Marginal, with the commitment held fixed", chart.element);
}
