// A whole schedule, as the job's page and the report show it.

import { card, el, fill, select } from "./base/dom.js";
import { warningList } from "./base/notices.js";
import { used } from "./base/numbers.js";
import { joined } from "./base/parts.js";
import { Horizon } from "./charts/horizon.js";
import { stepFigure } from "./charts/steps.js";
import { Zoom } from "./charts/zoom.js";
import { constraintCard } from "./constraints.js";
import { statisticsCard } from "./convergence.js";
import { missNotice, outageNotice, scheduleFigures } from "./headline.js";
import { Grid } from "./network/grid.js";
import { networkCard } from "./network/network.js";
import { commitmentCard } from "./plants/commitment.js";
import { costCard } from "./plants/costs.js";
import { dispatchSeries } from "./plants/dispatch.js";
import { groupings, groupPlants, solvedPlants } from "./plants/fleet.js";
import { bidCard, periodTable, plantTable } from "./plants/plant-tables.js";
import { storageCard } from "./plants/storage.js";
import { priceCard } from "./prices.js";
import { productCard, reserveCard } from "./reserves.js";

/** `layout` places the buses, and may be a promise. */
export function scheduleView({ problem, schedule, warnings, statistics, layout }) {
  const zoom = new Zoom(new Horizon(problem));
  const { horizon } = zoom;
  const plants = solvedPlants(problem, schedule, horizon);
  const [stores, bids, products, constraints] = ["storage", "bids", "reserves", "constraints"].map((list) =>
    joined(problem, schedule, list),
  );
  const { dispatch, commitment, costs } = groupedCards(plants, schedule, zoom);
  const steps = el("div");
  zoom.watch("Figures for each period", (frame) => fill(steps, periodTable(plants, schedule.periods, frame)));
  const reserve = used(schedule.periods.reserve_required_mw) && reserveCard(schedule.periods, zoom);
  return [
    missNotice(problem, schedule),
    scheduleFigures(problem, schedule),
    outageNotice(problem),
    warningList(warnings),
    el(
      "div.stack",
      {},
      zoom.element,
      dispatch,
      stores.length > 0 && storageCard(stores, zoom),
      el("div.pair", {}, reserve, priceCard(schedule, zoom, !reserve)),
      problem.buses?.length > 0 && networkCard(new Grid(problem, schedule, horizon), layout, zoom),
      commitment,
      products.length > 0 && productCard(products, zoom),
      constraints.length > 0 && constraintCard(constraints, zoom),
      el("details.card", {}, el("summary", {}, "Figures for each period"), steps),
    ),
    bids.length > 0 && bidCard(bids, horizon),
    costs,
    el("details.card", {}, el("summary", {}, "Figures for each unit"), plantTable(plants, horizon)),
    statistics && statisticsCard(statistics),
  ].filter(Boolean);
}

/** The cards that follow the choice of how to group the plants. */
function groupedCards(plants, schedule, zoom) {
  const ways = groupings(plants);
  const choice = select(
    ways.map((way) => [way, way]),
    { onchange: () => (group(), chart.refresh()) },
  );
  const [commitment, costs] = [el("div.stack"), el("div")];
  let series;
  function group() {
    const groups = groupPlants(plants, choice.value);
    series = dispatchSeries(groups, schedule, zoom.horizon);
    fill(commitment, schedule.units.length > 0 && commitmentCard(groups, zoom));
    fill(costs, costCard(schedule, groups, choice.value));
  }
  group();
  const chart = zoom.chart("Output stacked under the demand line", (frame) =>
    stepFigure(frame, series, { height: 340, inset: true }),
  );
  const control = ways.length > 1 && el("label.row", {}, "Group by", choice);
  return { dispatch: card("Dispatch", control, chart.element), commitment, costs };
}
