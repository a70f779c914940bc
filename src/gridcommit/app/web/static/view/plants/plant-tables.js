// The figures behind the charts.

import { card } from "../base/dom.js";
import { amount, money } from "../base/format.js";
import { most, sum, used } from "../base/numbers.js";
import { numberColumn, pagedTable, textColumn } from "../base/table.js";

export function plantTable(plants, horizon) {
  const columns = [
    textColumn("Name", (plant) => plant.name),
    plants.some((plant) => plant.fuel) && textColumn("Fuel", (plant) => plant.fuel),
    plants.some((plant) => plant.bus) && textColumn("Bus", (plant) => plant.bus),
    numberColumn("Hours on", (plant) => amount(plant.kind === "unit" ? sum(plant.on) * horizon.hours : null)),
    numberColumn("Starts", (plant) => amount(plant.starts)),
    numberColumn("Peak MW", (plant) => amount(most(plant.output_mw))),
    numberColumn("MWh", (plant) => amount(plant.mwh)),
    numberColumn("Cost", (plant) => money(plant.cost)),
  ];
  const words = (plant) => `${plant.name} ${plant.fuel ?? ""} ${plant.bus ?? ""}`;
  return pagedTable("Figures for each unit", columns, plants, { words });
}

export function bidCard(bids, horizon) {
  const columns = [
    textColumn("Bid", (bid) => bid.name),
    numberColumn("Asked MWh", (bid) => amount(sum(horizon.expand(bid.max_mw)) * horizon.hours)),
    numberColumn("Served MWh", (bid) => amount(sum(bid.served_mw) * horizon.hours)),
    numberColumn("Pays", (bid) => money(horizon.worth(bid.served_mw, bid.price))),
  ];
  return card("Bids", "Demand that is served if it pays", pagedTable("Bids", columns, bids, { words: (b) => b.name }));
}

/** A row for each period, day or month of the frame. */
export function periodTable(plants, periods, frame) {
  const { horizon, gathered } = frame;
  const [units, renewables] = ["unit", "renewable"].map((kind) => plants.filter((plant) => plant.kind === kind));
  const curtailed = (plant) => horizon.expand(plant.max_mw).map((mw, period) => mw - plant.output_mw[period]);
  const column = (title, values, format = amount) => numberColumn(title, (step) => format(values[step]));
  const power = (title, values) => column(`${title} ${gathered ? "MWh" : "MW"}`, frame.power(values));
  const mean = (title, values, format) => column(gathered ? `${title}, mean` : title, frame.mean(values), format);
  const ifUsed = (title, values) => used(values) && power(title, values);
  const columns = [
    gathered ? textColumn("Time", (step) => frame.labels[step]) : textColumn("Period", (step) => frame.first + step),
    !gathered && horizon.dated && textColumn("Starts at", (step) => horizon.time(frame.first + step)),
    power("Demand", periods.demand_mw),
    ifUsed("Unserved", periods.shortfall_mw),
    ifUsed("Surplus", periods.surplus_mw),
    ifUsed("Curtailed", horizon.total(renewables, curtailed)),
    mean(
      "Units on",
      horizon.total(units, (unit) => unit.on),
    ),
    mean("Reserve MW", periods.reserve_mw),
    mean("Needed MW", periods.reserve_required_mw),
    mean("Energy price", periods.energy_price, money),
    mean("Reserve price", periods.reserve_price, money),
  ];
  return pagedTable("Figures for each period", columns, [...frame.spans.keys()], { size: 24 });
}
