// Which field of the form each file is sent in.

export const ROLES = [
  ...["units", "demand", "renewables", "storage", "bids", "buses", "lines", "links", "contingencies", "reserves"],
  ...["providers", "constraints", "weights", "profiles", "availability", "status", "outages", "series"],
].map((role) => [role, role[0].toUpperCase() + role.slice(1)]);
ROLES.push(["file", "Whole problem"]);

// The first match wins, so "unit outages" is outages and "bus loads" is demand.
const NAME_HINTS = [
  ["contingencies", /contingenc/i],
  ["outages", /outage/i],
  ["availability", /availab/i],
  ["providers", /provider/i],
  ["weights", /weight/i],
  ["constraints", /constraint/i],
  ["storage", /stor(age|es)|batter/i],
  ["renewables", /(?<![a-z])(renewables?|wind|solar|pv)(?![a-z])/i],
  ["demand", /demand|(?<!up|down)load/i],
  ["units", /unit|generator|fleet|plant|thermal|(?<![a-z])gens?(?![a-z])/i],
  ["renewables", /renew|wind|solar/i],
  ["reserves", /reserve/i],
  ["links", /(?<![a-z])(links?|h?v?dc.?(branch|line)\w*)(?![a-z])/i],
  ["lines", /(?<![a-z])(lines?|branch(es)?)(?![a-z])/i],
  ["buses", /(?<![a-z])(bus(es)?|nodes?)(?![a-z])/i],
  ...["bids", "profiles", "status", "series"].map((role) => [role, new RegExp(`^${role}\\.`, "i")]),
];
const LARGEST_COPY = 256 * 2 ** 20;

/** Copies the file, so that what is solved is what was previewed even if it is saved again meanwhile. */
export async function entryFor(original) {
  const bytes = original.size <= LARGEST_COPY ? await original.arrayBuffer().catch(() => "") : original;
  const file = new File([bytes], original.name);
  const head = (await file.slice(0, 2000).text()).replaceAll("\0", "");
  const workbook = head.startsWith("PK") || /\.xls$/i.test(file.name);
  const byName = NAME_HINTS.find(([, pattern]) => pattern.test(file.name))?.[0];
  const byHeader = !workbook && /min/i.test(head) && /max/i.test(head) && /cost|price|start/i.test(head);
  const whole =
    /(?<!\.[ct]sv|\.txt)\.(json|gz|nc|m|zip)$/i.test(file.name) || /^\W*\{|^.HDF\r|^CDF\W|\bmpc\.\w+ *=/.test(head);
  return { file, workbook, whole, hint: whole ? "file" : (byName ?? (byHeader ? "units" : null)) };
}

/** The user's choice, then the file's name or header, then whichever table is still missing. */
export function assignRoles(entries) {
  if (entries.length === 1 && entries[0].workbook) {
    entries[0].role = entries[0].chosen ?? "file";
    return;
  }
  for (const entry of entries) entry.role = entry.chosen ?? entry.hint;
  for (const entry of entries) {
    entry.role ??= ["units", "demand"].find((role) => entries.every((other) => other.role !== role)) ?? "renewables";
  }
}

/** What must be done before the files can be read, if anything. */
export function obstacleTo(entries) {
  if (!entries.length) return "Choose files or an example first.";
  const [roles, names] = [entries.map((entry) => entry.role), entries.map((entry) => entry.file.name)];
  if (names.includes("network.csv") && names.includes("buses.csv"))
    return "This is a PyPSA folder. Zip it, and drop the zip.";
  if (roles.filter((role) => role === "file").length === 1 && !entries.some((entry) => entry.whole)) return null;
  if (roles.includes("file")) return roles.length > 1 ? "A whole problem goes alone. Remove the other files." : null;
  if (roles.filter((role) => role === "demand").length > 1)
    return "Two files are marked as demand. Change or remove one.";
  const sources = { units: ["units", "renewables", "storage"], demand: ["demand", "buses"] };
  const missing = Object.keys(sources).filter((need) => !sources[need].some((role) => roles.includes(role)));
  return missing.length ? `Add the table of ${missing.join(" and the table of ")}.` : null;
}
