// Who makes the power. What stores and bids take hangs below the axis.

import { used } from "../base/numbers.js";
import { INK, MISSED } from "../charts/plot.js";

export function dispatchSeries(groups, schedule, horizon) {
  const { periods, storage = [], bids = [] } = schedule;
  const taken = (label, colour, values) => used(values) && { label, colour, values, below: true };
  return [
    ...groups.map((group) => ({ ...group, values: horizon.total(group.plants, (plant) => plant.output_mw) })),
    taken(
      "Charging",
      "#e3b5d6",
      horizon.total(storage, (store) => store.charge_mw),
    ),
    taken(
      "Bids served",
      "#b9a88f",
      horizon.total(bids, (bid) => bid.served_mw),
    ),
    used(periods.shortfall_mw) && { label: "Unserved demand", ...MISSED, values: periods.shortfall_mw },
    { label: "Demand", colour: INK, values: periods.demand_mw, line: true },
  ];
}
