// A map that can be moved, zoomed and pointed at.

import { button, el, fill } from "../base/dom.js";
import { least, most } from "../base/numbers.js";
import { paintMap } from "./painting.js";
import { describe } from "./scene.js";

const [MARGIN, CROWDED_MARGIN, MOST_UNCROWDED] = [40, 14, 100];
const REACH = { bus: 11, branch: 7 };
const MOST_ZOOM = 500;

export class GridMap {
  #canvas = el("canvas", { role: "img", "aria-label": "Map of the buses by price and the lines by loading" });
  #tip = el("div.tip", { role: "tooltip", hidden: true });
  #view = { width: 0, height: 0, points: [] };
  #centre;
  #zoom = 1;
  #scene = null;
  #chosen = null;
  #due = false;

  constructor(grid, layout, onchoose) {
    Object.assign(this, { grid, layout, extent: [most(layout.x), most(layout.y)] });
    const tools = el(
      "div.tools",
      {},
      button("+", () => this.#zoomBy(2), { "aria-label": "Zoom in" }),
      button("−", () => this.#zoomBy(0.5), { "aria-label": "Zoom out" }),
      button("Fit", () => this.#zoomBy(0), { "aria-label": "Fit the whole network" }),
    );
    this.element = el("div.map", {}, this.#canvas, tools, this.#tip);
    this.#zoomBy(0);
    this.#listen(onchoose);
    new ResizeObserver(() => this.#redraw()).observe(this.#canvas);
  }

  show(scene, chosen) {
    [this.#scene, this.#chosen, this.#tip.hidden] = [scene, chosen, true];
    this.#redraw();
  }

  /** Centres a bus or a branch, near enough to read its neighbours. */
  visit(part) {
    const [one, other] = part.ends ?? [part.index, part.index];
    const { x, y } = this.layout;
    const nearest = Math.sqrt(this.grid.buses.length) / 4;
    if (nearest < 1.5) return this.#zoomBy(0);
    this.#zoom = Math.max(Math.min(nearest, 0.4 / Math.hypot(x[one] - x[other], y[one] - y[other])), 1.01);
    this.#centre = [(x[one] + x[other]) / 2, (y[one] + y[other]) / 2];
    this.#redraw();
  }

  /** Pixels for each unit of the layout. */
  get #scale() {
    const margin = this.grid.buses.length > MOST_UNCROWDED ? CROWDED_MARGIN : MARGIN;
    const room = [this.#view.width, this.#view.height].map(
      (side, at) => (side - 2 * margin) / (this.extent[at] || 0.01),
    );
    return least(room) * this.#zoom;
  }

  /** The point at `about`, in pixels from the middle, stays where it is. */
  #zoomBy(factor, about = [0, 0]) {
    if (this.#zoom * factor <= 1) [this.#zoom, this.#centre] = [1, this.extent.map((side) => side / 2)];
    else {
      this.#pan(-about[0], -about[1]);
      this.#zoom = Math.min(this.#zoom * factor, MOST_ZOOM);
      this.#pan(...about);
    }
    this.#redraw();
  }

  #pan(right, down) {
    this.#centre = [this.#centre[0] - right / this.#scale, this.#centre[1] + down / this.#scale];
  }

  #listen(onchoose) {
    const on = (type, listener) => this.#canvas.addEventListener(type, listener, { passive: false });
    const fromMiddle = ({ offsetX, offsetY }) => [offsetX - this.#view.width / 2, offsetY - this.#view.height / 2];
    let [grip, dragged] = [null, 0];
    on("pointerdown", (event) => ([grip, dragged] = [event, 0]));
    on("pointermove", (event) => {
      if (!event.buttons || grip?.pointerId !== event.pointerId || this.#zoom === 1) return this.#point(event);
      const move = [event.clientX - grip.clientX, event.clientY - grip.clientY];
      [grip, dragged, this.#tip.hidden] = [event, dragged + Math.hypot(...move), true];
      this.#pan(...move);
      this.#redraw();
    });
    on("pointerleave", () => (this.#tip.hidden = true));
    on("click", (event) => dragged < 5 && onchoose(this.#under(event)));
    on("dblclick", (event) => this.#zoomBy(2, fromMiddle(event)));
    // A plain wheel scrolls the page. A pinch on a touchpad comes as a wheel with Ctrl.
    on("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.#zoomBy(Math.exp(-Math.min(Math.max(event.deltaY, -40), 40) / 100), fromMiddle(event));
    });
  }

  #point(event) {
    const part = this.#under(event);
    this.#tip.hidden = !part;
    this.#canvas.style.cursor = part ? "pointer" : this.#zoom > 1 ? "grab" : "";
    if (!part) return;
    const lines = describe(this.grid, part, this.#scene.period).map((line) => el("div", {}, line));
    fill(this.#tip, el("b", {}, part.name), lines);
    const beside = (at, size, room) => `${at + 14 + size < room ? at + 14 : Math.max(at - 14 - size, 0)}px`;
    this.#tip.style.left = beside(event.offsetX, this.#tip.offsetWidth, this.#view.width);
    this.#tip.style.top = beside(event.offsetY, this.#tip.offsetHeight, this.#view.height);
  }

  /** The bus under a pointer, or else the branch; of two in one place, the one on top. */
  #under({ offsetX: x, offsetY: y }) {
    const { points } = this.#view;
    if (!points.length) return null;
    const nearest = (parts, distance, reach) =>
      parts.reduce((best, part) => (distance(part) <= reach + 0.01 ? ((reach = distance(part)), part) : best), null);
    const toBus = ({ index }) => Math.hypot(points[index][0] - x, points[index][1] - y);
    const toBranch = ({ ends }) => {
      const [[x0, y0], [x1, y1]] = [points[ends[0]], points[ends[1]]];
      const [dx, dy] = [x1 - x0, y1 - y0];
      const along = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0), 1);
      return Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
    };
    const branches = () => [...this.#scene.strokes.values()].flat();
    return nearest(this.grid.buses, toBus, REACH.bus) ?? nearest(branches(), toBranch, REACH.branch);
  }

  #redraw() {
    if (this.#due) return;
    this.#due = true;
    requestAnimationFrame(() => {
      this.#due = false;
      const { clientWidth: width, clientHeight: height } = this.#canvas;
      if (!width || !this.#scene) return;
      this.#view = { width, height, buses: this.grid.buses };
      const [scale, [east, north], { x, y }] = [this.#scale, this.#centre, this.layout];
      this.#view.points = x.map((_, at) => [width / 2 + (x[at] - east) * scale, height / 2 - (y[at] - north) * scale]);
      Object.assign(this.#canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
      // Until it is zoomed, a finger on the map scrolls the page.
      this.#canvas.style.touchAction = this.#zoom > 1 ? "none" : "manipulation";
      const pen = this.#canvas.getContext("2d");
      pen.scale(devicePixelRatio, devicePixelRatio);
      paintMap(pen, this.#view, this.#scene, this.#chosen);
    });
  }
}
