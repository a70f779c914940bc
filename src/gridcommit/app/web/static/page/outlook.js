// Demand against all that the fleet could make: the first thing to check before a solve, and after a failed one.

import { Horizon } from "../view/horizon.js";
import { INK, ORANGE, Plot } from "../view/plot.js";
import { stepFigure } from "../view/steps.js";

export function reserveNeeded(problem, horizon) {
  return horizon.expand(problem.reserve_mw ?? problem.demand_mw.map((mw) => mw * (problem.reserve_fraction ?? 0)));
}

export function outlookPlot(problem, marked = []) {
  const horizon = new Horizon(problem);
  const thermal = horizon.total(problem.units, (unit) => horizon.availability(unit));
  const renewable = horizon.total(problem.renewables ?? [], (plant) => plant.max_mw);
  const reserve = reserveNeeded(problem, horizon);
  const withReserve = problem.demand_mw.map((mw, period) => mw + reserve[period]);
  const series = [
    { label: "Units available", colour: "#c6dbf0", values: thermal },
    renewable.some(Boolean) && { label: "Renewables available", colour: "#b7dcc4", values: renewable },
    reserve.some(Boolean) && { label: "Demand and reserve", colour: ORANGE, values: withReserve, line: true },
    { label: "Demand", colour: INK, values: problem.demand_mw, line: true },
  ];
  const figure = stepFigure(horizon, series.filter(Boolean), { marked });
  return new Plot("Demand against available capacity").show(figure).element;
}
