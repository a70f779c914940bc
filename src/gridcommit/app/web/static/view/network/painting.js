// Draws a scene on a canvas. Parts of one colour share a path, which keeps thousands of buses smooth.

import { money, shorten } from "../base/format.js";
import { RED } from "../charts/plot.js";
import { paintLabels } from "./bus-labels.js";

// Square pixels for each bus in view, from which there is room for arrows and names, and then for prices too.
const [ROOM_FOR_NAMES, ROOM_FOR_PRICES] = [3500, 9000];

/** `points` has each bus's `[x, y]` on the canvas, which is `width` by `height`. */
export function paintMap(pen, { width, height, points, buses }, scene, chosen) {
  const inView = ([x, y]) => x > -10 && y > -10 && x < width + 10 && y < height + 10;
  const seen = buses.filter((bus) => inView(points[bus.index]));
  const room = (width * height) / (seen.length || 1);
  const radius = Math.min(Math.max(0.8 + 0.085 * Math.sqrt(room), 1.3), 10);
  const weight = Math.max(radius / 4.5, 0.6);
  const stroke = (colour, thickness, dash = []) => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: thickness });
    pen.setLineDash(dash);
    pen.stroke();
  };
  const tracing = (branches) => {
    pen.beginPath();
    for (const { ends } of branches) {
      pen.moveTo(...points[ends[0]]);
      pen.lineTo(...points[ends[1]]);
    }
  };
  const circling = (some, size) => {
    pen.beginPath();
    for (const [x, y] of some.map((bus) => points[bus.index]).filter(inView)) {
      pen.moveTo(x + size, y);
      pen.arc(x, y, size, 0, 2 * Math.PI);
    }
  };
  const paintBranches = (wanted) => {
    for (const [{ colour, width: thickness, dash, bold = false }, branches] of scene.strokes) {
      if (bold !== wanted) continue;
      tracing(branches);
      stroke(colour, thickness * Math.max(weight, bold ? 1.5 : 0), dash);
      if (!dash && room >= ROOM_FOR_NAMES) arrows(pen, branches, points, scene.period, colour, radius);
    }
  };

  pen.clearRect(0, 0, width, height);
  if (chosen) {
    if (chosen.kind === "bus") circling([chosen], radius + 2);
    else tracing([chosen]);
    stroke("#ffd84d", 13);
  }
  paintBranches(false);
  // Among thousands of buses, a short line that binds would be hidden under its neighbours.
  const crowded = radius < 4;
  if (!crowded) paintBranches(true);
  for (const [colour, some] of scene.fills) {
    circling(some, radius);
    pen.fillStyle = colour;
    pen.fill();
    if (!crowded) stroke("#3d4a58", 1);
  }
  if (crowded) {
    paintBranches(true);
    for (const [{ colour, bold, dash }, branches] of scene.strokes) {
      if (!bold || dash) continue;
      circling(
        branches.map(({ ends }) => buses[ends[0]]),
        9,
      );
      stroke(colour, 1.5);
    }
  }
  circling(scene.short, radius + 4);
  stroke(RED, 3);
  if (room < ROOM_FOR_NAMES) return;
  const texts = (bus) => [shorten(bus.name, 16), ...(room < ROOM_FOR_PRICES ? [] : [money(bus.price[scene.period])])];
  const segments = [...scene.strokes.values()].flat().map(({ ends }) => ends.map((end) => points[end]));
  const marks = seen.map((bus) => ({ point: points[bus.index], texts: texts(bus) }));
  paintLabels(
    pen,
    marks,
    segments.filter((ends) => ends.some(inView)),
    { radius, width, height },
  );
}

function arrows(pen, branches, points, period, colour, radius) {
  const size = 2 + 0.6 * radius;
  pen.beginPath();
  for (const { ends, flow_mw } of branches) {
    const [[x0, y0], [x1, y1]] = ends.map((end) => points[end]);
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (length < 5 * size || Math.abs(flow_mw[period]) < 0.01) continue;
    const [dx, dy] = [x1 - x0, y1 - y0].map((part) => (part / length) * size * Math.sign(flow_mw[period]));
    const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    pen.moveTo(x + dx, y + dy);
    pen.lineTo(x - dx + 0.8 * dy, y - dy - 0.8 * dx);
    pen.lineTo(x - dx - 0.8 * dy, y - dy + 0.8 * dx);
  }
  pen.fillStyle = colour;
  pen.fill();
}
