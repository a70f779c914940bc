// The marginal prices of energy and of spinning reserve.

import { card } from "./base/dom.js";
import { money } from "./base/format.js";
import { least, most, NOISE, used } from "./base/numbers.js";
import { BLUE, ORANGE } from "./charts/plot.js";
import { stepFigure } from "./charts/steps.js";

const BAND_REACH = 1.5;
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
  const chart = zoom.chart("Energy and reserve prices", (frame) => {
    const figure = stepFigure(frame, series, { ...PRICE, inset });
    if (series[0])
      cutBand(
        figure,
        frame,
        series[0],
        series.filter((one) => one.line),
      );
    return figure;
  });
  return card("Prices", "Marginal, with the commitment held fixed", chart.element);
}

/** One bus at a penalty's price would flatten the lines, so the band may run off the axis. The hover still has it. */
function cutBand(figure, frame, band, lines) {
  const drawn = [0, ...lines.flatMap((line) => frame.mean(line.values))];
  const [low, high] = [least(frame.lowest(band.lows)), most(frame.highest(band.values))];
  const reach = BAND_REACH * (most(drawn) - least(drawn));
  const [bottom, top] = [least(drawn) - reach, most(drawn) + reach];
  if (reach < NOISE || (low >= bottom && high <= top)) return;
  const margin = 0.05 * reach;
  figure.layout.yaxis.range = [
    Math.max(bottom, least([low, ...drawn]) - margin),
    Math.min(top, most([high, ...drawn]) + margin),
  ];
  figure.legend[0].label += " (cut off)";
}
