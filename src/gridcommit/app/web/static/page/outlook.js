// Demand against all that the fleet could make: the first thing to check before a solve, and after a failed one.

import { Horizon } from "../view/charts/horizon.js";
import { INK, ORANGE } from "../view/charts/plot.js";
import { stepFigure } from "../view/charts/steps.js";
import { Zoom } from "../view/charts/zoom.js";

export function reserveNeeded(problem, horizon) {
  return horizon.expand(problem.reserve_mw ?? horizon.demand.map((mw) => mw * (problem.reserve_fraction ?? 0)));
}

export function outlookPlot(problem, marked = []) {
  const horizon = new Horizon(problem);
  const thermal = horizon.total(problem.units ?? [], (unit) => horizon.availability(unit));
  const renewable = horizon.total(problem.renewables ?? [], (plant) => plant.max_mw);
  const stores = horizon.total(problem.storage ?? [], (store) => store.discharge_mw);
  const reserve = reserveNeeded(problem, horizon);
  const withReserve = horizon.demand.map((mw, period) => mw + reserve[period]);
  const series = [
    thermal.some(Boolean) && { label: "Units available", colour: "#c6dbf0", values: thermal },
    renewable.some(Boolean) && { label: "Renewables available", colour: "#b7dcc4", values: renewable },
    stores.some(Boolean) && { label: "Stores at full power", colour: "#e3b5d6", values: stores },
    reserve.some(Boolean) && { label: "Demand and reserve", colour: ORANGE, values: withReserve, line: true },
    { label: "Demand", colour: INK, values: horizon.demand, line: true },
  ];
  const zoom = new Zoom(horizon);
  const chart = zoom.chart("Demand against available capacity", (frame) =>
    stepFigure(frame, series, { marked, unit: "MW" }),
  );
  return [zoom.element, chart.element];
}
