// Jumps as arrows in the listing's margin. Jumps to one target share a lane; short ones lie inside.

import { svg } from "./dom.js";
import { ROW_HEIGHT } from "./list.js";

const LANES = 6;
const LANE_WIDTH = 6;
const MARGIN_WIDTH = 48;

function assignLanes(method) {
  const spans = method.code
    .filter((target) => target.arrivals.length)
    .map((target) => {
      const rows = [target.row, ...target.arrivals.map((jump) => jump.from.row)];
      return { target, start: Math.min(...rows), end: Math.max(...rows) + 1 };
    });
  spans.sort((a, b) => a.end - a.start - (b.end - b.start));
  const lanes = Array.from({ length: LANES - 1 }, () => new Uint8Array(method.code.length));
  for (const { target, start, end } of spans) {
    const free = lanes.findIndex((lane) => !lane.subarray(start, end).includes(1));
    lanes[free]?.fill(1, start, end);
    // The outermost lane takes all that are left over.
    target.lane = free < 0 ? LANES - 1 : free;
  }
}

/** `y` gives the height of an instruction's first line. */
function arrow({ from, to }, y) {
  const [x, tip] = [MARGIN_WIDTH - 13 - to.lane * LANE_WIDTH, MARGIN_WIDTH - 2];
  const bend = to.row > from.row ? 4 : -4;
  const shaft = `M${tip} ${y(from) + 2}H${x + 4}q-4 0-4 ${bend}V${y(to) - bend}q0 ${bend} 4 ${bend}`;
  return svg("path", {
    d: `${shaft}H${tip}m-4-3l4 3l-4 3`,
    class: to.row > from.row ? "jump" : "jump back",
    "data-ends": `${from.id} ${to.id}`,
  });
}

/** Draws the arrows that cross a chunk. Each method comes with the row on which its code starts. */
export function drawArrows(chunk, methods) {
  chunk.querySelector(":scope > svg")?.remove();
  const [rows, height] = [[...chunk.children].map((row) => row.offsetTop), chunk.offsetHeight];
  const arrows = methods.map(([method, top]) => {
    if (method.jumps.length && method.jumps[0].to.lane === undefined) assignLanes(method);
    const crosses = ({ from, to }) =>
      top + Math.max(from.row, to.row) >= 0 && top + Math.min(from.row, to.row) < rows.length;
    // An end in another chunk is put just out of sight.
    const y = ({ row }) =>
      (top + row < 0 ? -ROW_HEIGHT : (rows[top + row] ?? height)) + ROW_HEIGHT / 2;
    return method.jumps.filter(crosses).map((jump) => arrow(jump, y));
  });
  chunk.append(svg("svg", { width: MARGIN_WIDTH, height, "aria-hidden": true }, arrows));
}
