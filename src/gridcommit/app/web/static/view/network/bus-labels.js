// Text beside the buses, wherever there is room.

import { least, most } from "../base/numbers.js";
import { INK } from "../charts/plot.js";

const LINE_HEIGHT = 14;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

/** Each of `marks` is `{point, texts}`. A label covers no bus and no other label, and as few `segments` as it can. */
export function paintLabels(pen, marks, segments, { radius, width, height }) {
  const taken = marks.map(({ point: [x, y] }) => [x - radius, y - radius, 2 * radius, 2 * radius]);
  const family = getComputedStyle(pen.canvas).fontFamily;
  Object.assign(pen, {
    textBaseline: "top",
    lineJoin: "round",
    lineWidth: 3.5,
    strokeStyle: "#fafbfd",
    fillStyle: INK,
  });
  for (const { point, texts } of marks) {
    pen.font = `600 12px ${family}`;
    const size = [most(texts.map((text) => pen.measureText(text).width)), texts.length * LINE_HEIGHT];
    const beside = (side) => [
      ...point.map((at, axis) => at + side[axis] * (radius + 3) + ((side[axis] - 1) * size[axis]) / 2),
      ...size,
    ];
    const inside = ([x, y, w, h]) => x >= 0 && y >= 0 && x + w <= width && y + h <= height;
    const free = SIDES.map(beside).filter((box) => inside(box) && !taken.some((other) => overlap(box, other)));
    if (!free.length) continue;
    const crossings = free.map((box) => segments.filter((segment) => crosses(segment, box)).length);
    const box = free[crossings.indexOf(least(crossings))];
    taken.push(box);
    texts.forEach((text, row) => {
      pen.font = `${row ? 400 : 600} 12px ${family}`;
      for (const draw of [pen.strokeText, pen.fillText]) draw.call(pen, text, box[0], box[1] + row * LINE_HEIGHT);
    });
  }
}

const overlap = ([x, y, w, h], [x2, y2, w2, h2]) => x < x2 + w2 && x2 < x + w && y < y2 + h2 && y2 < y + h;

/** It does if the box meets the segment's own box, and has corners on both sides of it. */
function crosses([[x0, y0], [x1, y1]], [x, y, w, h]) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  if (!overlap([x, y, w, h], [Math.min(x0, x1), Math.min(y0, y1), Math.abs(dx), Math.abs(dy)])) return false;
  return Math.abs(dx * (y + h / 2 - y0) - dy * (x + w / 2 - x0)) <= (Math.abs(dx) * h + Math.abs(dy) * w) / 2;
}
