// A storey's plan and the building's elevation, in metres with Y up.
import { fill } from "./shared.js";

const svg = (name, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
const shape = (kind, points) => svg("polygon", { class: kind, points: points.map(([x, y]) => `${x},${-y}`).join(" ") });
const box = (kind, xs, bottom, top) => {
  const left = Math.min(...xs), right = Math.max(...xs);
  return shape(kind, [[left, bottom], [right, bottom], [right, top], [left, top]]);
};

function framed(name, points, axes, draw) {
  const xs = points.map(([x]) => x), ys = points.map(([, y]) => y);
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const size = Math.max(right - left, top - bottom, 1) / 20;
  const text = (x, y, words) => svg("text", { x, y: -y, "font-size": size }, words);
  const viewBox = `${left - 4 * size} ${-top - 1.5 * size} ${right - left + 6 * size} ${top - bottom + 5 * size}`;
  return svg("svg", { viewBox, role: "img", "aria-label": name }, draw.under,
    axes[0].map(([own, x]) => [shape("axis", [[x, bottom - size], [x, top]]), text(x, bottom - 2 * size, own)]),
    axes[1].map(([own, y]) => [shape("axis", [[left - size, y], [right, y]]), text(left - 2.4 * size, y, own)]),
    draw.over);
}

function wall([[ax, ay], [bx, by], thickness]) {
  const half = thickness / 2 / Math.hypot(bx - ax, by - ay), x = (ay - by) * half, y = (bx - ax) * half;
  return [[ax + x, ay + y], [bx + x, by + y], [bx - x, by - y], [ax - x, ay - y]];
}

export function plan(name, storey, grid) {
  return framed(name, storey.slab[0], grid, {
    under: storey.slab.map((ring, index) => shape(index ? "hole" : "slab", ring)),
    over: [
      storey.beams.map((ends) => shape("beam", ends)),
      storey.walls.map((each) => shape("wall", wall(each))),
      storey.columns.map((ring) => shape("column", ring)),
    ],
  });
}

// Everything, seen along the other axis.
export function elevation(name, storeys, grid, axis) {
  let level = 0;
  const points = [], levels = [["0", 0]], seen = (ring) => ring.map((point) => point[axis]);
  const over = storeys.map((storey) => {
    const bottom = level, top = (level += storey.height), xs = seen(storey.slab[0]);
    points.push(...xs.flatMap((x) => [[x, bottom], [x, top]]));
    levels.push([`${+top.toFixed(2)}`, top]);
    const distinct = (rings) => [...new Map(rings.map(seen).map((own) => [own.join(), own])).values()];
    return [
      distinct(storey.walls.map(wall)).map((own) => box("wall", own, bottom, top)),
      box("beam", xs, top, top),
      distinct(storey.columns).map((own) => box("column", own, bottom, top)),
    ];
  });
  const every = Math.ceil(levels.length / 12);
  return framed(name, points, [grid[axis], levels.filter((_, index) => index % every === 0)], { under: [], over });
}
