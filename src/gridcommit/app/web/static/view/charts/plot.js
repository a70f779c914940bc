// Plotly behind one small interface, with the look that all charts share.

import { el, fill } from "../base/dom.js";

export const INK = "#17232f";
export const BLUE = "#1c5fa8";
export const ORANGE = "#d9730d";
export const RED = "#c62828";
export const MISSED = { colour: RED, hatched: true };

const CONFIG = { displayModeBar: false, showTips: false, typesetMath: false, doubleClick: "reset" };
const AXIS = { gridcolor: "#e9edf2", linecolor: "#b8c2cd", zeroline: false, automargin: true };

let loading;

/** Plotly is large, so the page loads it for its first chart. A report has it already. */
function library() {
  loading ??= new Promise((resolve, reject) => {
    if (globalThis.Plotly) return resolve(globalThis.Plotly);
    const onload = () => resolve(globalThis.Plotly);
    document.head.append(el("script", { src: "assets/plotly.min.js", onload, onerror: reject }));
  });
  return loading;
}

/** Plotly reads tags in labels and hovers. Every name must pass through here on its way there. */
export const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export function legendEntries(legend) {
  const entry = ({ before, label, colour, shape = "block" }) =>
    el("li", {}, before, el(`span.swatch.${shape}`, { style: `--colour: ${colour}` }), label);
  return legend.filter(Boolean).map(entry);
}

/** A chart and its legend. It draws once it is in the document, and follows its width. */
export class Plot {
  #area;
  #legend = el("ul.legend");
  #figure = null;

  #listeners;

  /** `onclick` is given the number of a step; `ondrag`, the ends of a range on the axis, which it must then show. */
  constructor(description, listeners = {}) {
    this.#listeners = listeners;
    this.#area = el("div.plot", { role: "img", "aria-label": description });
    this.element = el("div", {}, this.#legend, this.#area);
    let width = 0;
    new ResizeObserver(() => {
      if (width === this.#area.clientWidth) return;
      width = this.#area.clientWidth;
      if (this.#area.isConnected) this.#draw();
      else globalThis.Plotly?.purge(this.#area);
    }).observe(this.#area);
  }

  /**
   * `figure` has Plotly's `traces` and `layout`, a `height`, and a `legend` of `{label, colour, shape}`.
   * Charts with `inset` share a left margin, so that their periods line up.
   */
  show(figure) {
    this.#figure = figure;
    this.#area.style.height = `${figure.height}px`;
    fill(this.#legend, legendEntries(figure.legend));
    this.#draw();
    return this;
  }

  async #draw() {
    if (!this.#figure || !this.#area.clientWidth) return;
    const Plotly = await library().catch(() => null);
    if (!Plotly) return fill(this.#area, "The chart library did not load. Reload the page to try again.");
    if (!this.#area.isConnected) return;
    await Plotly.react(this.#area, this.#figure.traces, this.#layout(), CONFIG);
    const { onclick, ondrag } = this.#listeners;
    const listen = (type, listener) => {
      this.#area.removeAllListeners?.(type);
      this.#area.on?.(type, listener);
    };
    listen("plotly_click", ({ points }) => onclick?.([points[0].pointIndex].flat().at(-1)));
    listen("plotly_relayout", ({ "xaxis.range[0]": from, "xaxis.range[1]": to }) => to != null && ondrag?.(from, to));
  }

  #layout() {
    const { layout, height, inset } = this.#figure;
    const width = this.#area.clientWidth;
    return {
      width,
      height,
      margin: { l: inset && width > 700 ? 130 : 40, r: 14, t: 10, b: 30, pad: 3 },
      font: { family: getComputedStyle(this.#area).fontFamily, size: 12, color: "#566575" },
      showlegend: false,
      hovermode: "x",
      hoverdistance: -1,
      hoverlabel: { bgcolor: "#fff", bordercolor: "#b8c2cd", align: "left", font: { color: INK, size: 13 } },
      // On a touch screen a drag must scroll the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
      ...layout,
      xaxis: { ...AXIS, showgrid: false, ticks: "outside", tickcolor: "#b8c2cd", tickangle: 0, ...layout.xaxis },
      yaxis: { ...AXIS, fixedrange: true, exponentformat: "none", separatethousands: true, ...layout.yaxis },
    };
  }
}
