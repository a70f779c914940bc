// The named parts of a problem. A list that is empty may be absent.

export const PLANT_LISTS = ["units", "renewables", "storage", "bids"];
export const LISTS = {
  ...{ units: "Units", renewables: "Renewables", storage: "Stores", bids: "Bids", reserves: "Reserve products" },
  ...{ constraints: "Constraints", buses: "Buses", lines: "Lines", links: "Links" },
};

export const plantsOf = (problem) => PLANT_LISTS.flatMap((list) => problem[list] ?? []);

/** Each part of a list, as its input joined with its schedule. */
export const joined = (problem, schedule, list) =>
  (schedule[list] ?? []).map((solved, index) => ({ ...problem[list][index], ...solved }));
