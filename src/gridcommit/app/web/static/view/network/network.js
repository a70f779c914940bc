// The network in one period: its map, the lines that bind, and a chosen bus or branch over time.

import { button, card, el, fill } from "../base/dom.js";
import { count } from "../base/format.js";
import { notice } from "../base/notices.js";
import { most, NOISE, sum, used } from "../base/numbers.js";
import { BLUE, legendEntries, RED } from "../charts/plot.js";
import { stepFigure } from "../charts/steps.js";
import { PRICE } from "../prices.js";
import { bindingNow, bindingThroughout } from "./binding.js";
import { GridMap } from "./map.js";
import { describe, sceneOf } from "./scene.js";

const MOST_SUGGESTIONS = 30;
const TERMS = "A line's price is what one more MW of its limit saves in an hour. Its rent is price × limit × hours.";

export function networkCard(grid, layout, zoom) {
  const { horizon } = grid;
  const [holder, legend] = [el("div", {}, el("p.map.empty.muted", {}, "Laying out the network…")), el("ul.legend")];
  const [now, throughout, detail, about] = [el("div.stack"), el("div.stack"), el("div.stack"), el("p")];
  const slider = el("input.grow", { type: "range", "aria-label": "Period", oninput: () => showPeriod(+slider.value) });
  const when = el("b.when");
  let [map, period, chosen, scene] = [null, null, null, null];

  function showPeriod(wanted) {
    slider.value = period = Math.min(Math.max(wanted, zoom.frame.first), zoom.frame.end - 1);
    fill(when, (slider.ariaValueText = horizon.label(period)));
    scene = sceneOf(grid, period);
    fill(legend, legendEntries(scene.legend));
    fill(now, bindingNow(grid, period, visit));
    showChosen();
  }

  function showChosen() {
    map?.show(scene, chosen);
    fill(about, chosen && [el("b", {}, chosen.name), ` · ${describe(grid, chosen, period).join(" · ")}`]);
  }

  function choose(part) {
    chosen = part;
    showChosen();
    const chart = part && zoom.chart("The chosen bus or line over time", (frame) => partFigure(grid, part, frame));
    fill(detail, part && [about, chart.element]);
  }

  function visit(part, at = period) {
    if (at !== period) showPeriod(at);
    choose(part);
    map?.visit(part);
  }

  zoom.onpick = showPeriod;
  zoom.watch("Network", (frame) => {
    Object.assign(slider, { min: frame.first, max: frame.end - 1 });
    fill(throughout, bindingThroughout(grid, frame, visit));
    showPeriod(period !== null && period >= frame.first && period < frame.end ? period : worstPeriod(grid, frame));
  });
  const size = `${count(grid.buses.length, "bus", "buses")} and ${count(grid.lines.length, "line")}`;
  const note = el("span", {}, size);
  Promise.resolve(layout).then(
    (places) => {
      map = new GridMap(grid, places, choose);
      fill(holder, map.element);
      fill(note, size, !places.geographic && ", not to geography");
      showChosen();
    },
    (error) => fill(holder, notice("error", "The map did not load", error.message)),
  );

  const step = (text, label, by) => button(text, () => showPeriod(period + by), { "aria-label": label });
  const stepper = el("div.row.stepper", {}, step("‹", "Previous period", -1), slider, step("›", "Next period", 1));
  const side = el("div.stack", {}, finder(grid, visit), now, throughout, el("p.muted", {}, TERMS));
  const left = el("div.stack", {}, el("div.row", {}, when, stepper), holder, legend);
  return card("Network", note, el("div.beside", {}, left, side), detail);
}

/** The period of the most congestion, or else of the highest price. */
function worstPeriod(grid, { first, end }) {
  const periods = grid.horizon.periods.slice(first, end);
  const rents = periods.map((period) => sum(grid.bindingIn(period).map((binding) => binding.rent)));
  const scores = used(rents) ? rents : periods.map((period) => most(grid.buses.map((bus) => bus.price[period])));
  return periods[scores.indexOf(most(scores))];
}

function finder(grid, visit) {
  const parts = [...grid.buses, ...grid.branches];
  const label = (part) => `${part.name} (${part.kind})`;
  const suggestions = el("datalist", { id: "network-parts" });
  const matching = () => parts.filter((part) => label(part).toLowerCase().includes(input.value.trim().toLowerCase()));
  const oninput = () =>
    fill(
      suggestions,
      matching()
        .slice(0, MOST_SUGGESTIONS)
        .map((part) => el("option", { value: label(part) })),
    );
  const onchange = () => {
    const found = input.value.trim() ? matching() : [];
    const part = found.find((one) => [one.name, label(one)].includes(input.value.trim())) ?? found[0];
    input.ariaInvalid = Boolean(input.value.trim()) && !part;
    if (part) visit(part);
  };
  const input = el("input.grow", { type: "search", list: suggestions.id, oninput, onchange });
  return el("label.row", {}, "Go to a bus or line", input, suggestions);
}

function partFigure(grid, part, frame) {
  const line = (label, colour, values, dashed) => ({ label, colour, values, dashed, line: true });
  if (part.kind === "bus")
    return stepFigure(frame, [line(`Price at ${part.name}`, BLUE, part.price)], { ...PRICE, height: 190 });
  const { periods } = grid.horizon;
  // Drawn in the direction that it mostly flows.
  const [sign, from, to] = sum(part.flow_mw) < 0 ? [-1, part.to_bus, part.from_bus] : [1, part.from_bus, part.to_bus];
  const flows = part.flow_mw.map((mw) => sign * mw);
  const limits = periods.map((period) => (grid.limit(part, period) ?? NaN) * (flows[period] < -NOISE ? -1 : 1));
  const series = [
    limits.some(Number.isFinite) && !frame.gathered && line("Limit", RED, limits, true),
    line(`Flow from ${from} to ${to}`, BLUE, flows),
  ];
  const marked = frame.gathered ? [] : periods.slice(frame.first, frame.end).filter((at) => grid.binding(part, at));
  const figure = stepFigure(frame, series, { unit: "MW", height: 190, marked });
  figure.legend.push(marked.length > 0 && { label: "Binds", colour: "#f6dddd" });
  return figure;
}
