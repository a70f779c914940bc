// A solved fleet, and the few groups that keep its charts readable at any size.

import { amount } from "../base/format.js";
import { sum } from "../base/numbers.js";
import { joined } from "../base/parts.js";

const MOST_GROUPS = 12;
const SIZE_BANDS = 6;
export const PALETTE = [
  ...["#2f5d8f", "#7fa8d6", "#4f9a94", "#a5d0c5", "#e0913c", "#f0c987"],
  ...["#8a74b3", "#c5b5e0", "#94705a", "#d78fb0", "#6f9654", "#4d5560"],
];
const SIZE_COLOURS = ["#1f3f66", "#31639c", "#5b8fc7", "#9bbfe3", "#e3a45c", "#c2672f"];
const GREENS = ["#6db58a", "#a9d18e", "#3f8f6b"];
export const STORE_COLOURS = ["#b5519c", "#7a3b8f", "#dd8fc3", "#a88bd4", "#8f2f5c", "#e8b9d9", "#5d55a8", "#c96f86"];
export const OTHER = "#aab3bd";
// The colours that planners are used to. Each is given once; a second match takes from the palette.
const FUEL_COLOURS = [
  [/nuc|uran/i, "#7b5ea7"],
  [/lignite|brown/i, "#8a6647"],
  [/coal/i, "#4d5560"],
  [/bio|wood|waste/i, "#7d8f3c"],
  [/oil|diesel/i, "#8c3b36"],
  [/gas|ccgt|^ng$/i, "#e8954a"],
  [/gas|ocgt|peak/i, "#c85f2d"],
  [/hydro|water/i, "#3d7fc1"],
  [/wind/i, "#69b7b0"],
  [/solar|sun|pv/i, "#f2cf55"],
];

/** Each unit, renewable and store. A store's output is what it discharges. */
export function solvedPlants(problem, schedule, horizon) {
  const units = joined(problem, schedule, "units").map((unit) => {
    const starts = unit.on.filter((on, period) => on && !(period ? unit.on[period - 1] : unit.initial_hours > 0));
    return { ...unit, kind: "unit", starts: starts.length };
  });
  const renewables = joined(problem, schedule, "renewables").map((plant) => {
    return { ...plant, kind: "renewable", cost: horizon.worth(plant.output_mw, plant.cost_linear) };
  });
  const stores = joined(problem, schedule, "storage").map((store) => {
    const cost =
      horizon.worth(store.charge_mw, store.charge_cost) + horizon.worth(store.discharge_mw, store.discharge_cost);
    return { ...store, kind: "store", output_mw: store.discharge_mw, cost };
  });
  return [...units, ...renewables, ...stores].map((plant) => ({ ...plant, mwh: sum(plant.output_mw) * horizon.hours }));
}

/** The ways in which this fleet can be grouped, the most telling first. */
export function groupings(plants) {
  const units = plants.filter((plant) => plant.kind === "unit");
  return [
    plants.length <= MOST_GROUPS && "unit",
    (units.length ? units : plants).some((plant) => plant.fuel) && "fuel",
    "size",
  ].filter(Boolean);
}

/** Groups of `{label, colour, plants}` in stacking order: base load first, then renewables, then stores. */
export function groupPlants(plants, by) {
  const units = plants.filter((plant) => plant.kind === "unit");
  const band = sizeBands(units);
  const labelOf = (plant) => {
    if (by === "unit") return plant.name;
    if (plant.kind !== "unit") return plant.fuel ?? (plant.kind === "store" ? "Stores" : "Renewables");
    return by === "size" ? band(plant.max_mw) : (plant.fuel ?? "No fuel given");
  };
  const byLabel = new Map();
  for (const plant of plants) {
    const label = labelOf(plant);
    if (!byLabel.has(label)) byLabel.set(label, { label, plants: [] });
    byLabel.get(label).plants.push(plant);
  }
  const groups = [...byLabel.values()].sort((a, b) => energyOf(b) - energyOf(a));
  const rest = groups.length > MOST_GROUPS ? groups.splice(MOST_GROUPS - 1) : [];
  const rank = (group) =>
    !hasUnits(group) ? -1 - isStore(group) : by === "size" ? group.plants[0].max_mw : utilisation(group);
  paint(
    groups.sort((a, b) => rank(b) - rank(a)),
    by,
  );
  if (!rest.length) return groups;
  return [...groups, { label: `${rest.length} other fuels`, colour: OTHER, plants: rest.flatMap((g) => g.plants) }];
}

export const energyOf = (group) => sum(group.plants.map((plant) => plant.mwh));
export const unitsOf = (group) => group.plants.filter((plant) => plant.kind === "unit");
const isStore = (group) => group.plants[0].kind === "store";
const hasUnits = (group) => unitsOf(group).length > 0;
const utilisation = (group) => energyOf(group) / (sum(unitsOf(group).map((unit) => unit.max_mw)) || 1);

/** Names the band of a size. Bands have round edges and about equal capacity, whatever the fleet's scale. */
function sizeBands(units) {
  const sizes = units.map((unit) => unit.max_mw).sort((a, b) => a - b);
  const share = sum(sizes) / SIZE_BANDS;
  const edges = new Set();
  let [below, next] = [0, 1];
  for (const size of sizes) {
    for (below += size; next < SIZE_BANDS && below > next * share; next++) edges.add(Number(size.toPrecision(1)));
  }
  const inner = [...edges].filter((edge) => edge > sizes[0] && edge <= sizes.at(-1));
  return (size) => {
    const [low, high] = [inner.findLast((edge) => edge <= size), inner.find((edge) => edge > size)];
    if (low === undefined) return high === undefined ? "All units" : `Under ${amount(high)} MW`;
    return high === undefined ? `${amount(low)} MW and over` : `${amount(low)}–${amount(high)} MW`;
  };
}

function paint(groups, by) {
  const given = new Set();
  for (const group of groups) {
    const banded = by === "size" && hasUnits(group);
    const fuel = (!banded && group.plants[0].fuel) || group.label;
    const usual = FUEL_COLOURS.filter(([pattern]) => pattern.test(fuel)).map(([, colour]) => colour);
    const choices = [
      ...(banded ? SIZE_COLOURS : usual),
      ...(hasUnits(group) ? [] : isStore(group) ? STORE_COLOURS : GREENS),
      ...PALETTE,
    ];
    group.colour = choices.find((colour) => !given.has(colour));
    given.add(group.colour);
  }
}
