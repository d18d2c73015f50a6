// A method's control-flow graph. `graph.rs` has placed the blocks and the edges.

import { bringIntoView, byId, el, fill, link, svg, withAttributes } from "./dom.js";
import { highlight, setActive } from "./highlight.js";
import { instructionRow, instructionText, stepThrough } from "./instruction.js";
import { lineSpan } from "./source.js";
import { go, placeOf, state } from "./state.js";

const graphPane = byId("graph");
/** A graph shrinks to fit its pane, but not so far that it cannot be read. */
const MIN_ZOOM = 0.7;
const SCROLLBAR_WIDTH = 12;
let drawn = null;

function blockTitle(code) {
  const title = [code[0].row === 0 && "start", lineSpan(code)].filter(Boolean).join(" · ");
  return title || `offset ${code[0].offset}`;
}

function blockBox(method, { first, last, shown, x, y, width, height }) {
  const code = method.code.slice(first, last + 1);
  const row = (it) => instructionRow("", it, el("span.offset", it.offset), instructionText(it));
  // A long block gives up its middle, and a row to say so.
  const half = Math.floor((shown - 1) / 2);
  const showRest = () => go({ view: "code", ...placeOf(code[half]) });
  const gap = el("div.row.more", link(showRest, `⋯ ${code.length - 2 * half} more`));
  const rows =
    shown < code.length
      ? [code.slice(0, half).map(row), gap, code.slice(-half).map(row)]
      : code.map(row);
  const box = el("div.block", el("div.block-title", blockTitle(code)), rows);
  box.style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
  return withAttributes(box, { "data-ends": code.map((it) => it.id).join(" ") });
}

/** A curve that starts and ends on the outer points, and bends towards the others. */
function curve(points) {
  const bends = points.slice(1, -1).map(([x, y], index) => {
    const [nextX, nextY] = points[index + 2];
    const isLast = index === points.length - 3;
    return `Q${x} ${y} ${isLast ? [nextX, nextY] : [(x + nextX) / 2, (y + nextY) / 2]}`;
  });
  return `M${points[0]}${bends.join("") || `L${points[1]}`}`;
}

function edgeLine(method, { from, to, label, isThrow, points }) {
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const angle = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  const [labelX, labelY] = points[Math.floor(points.length / 2)];
  const kinds = ["edge", isThrow ? "throw" : to <= from && "back"].filter(Boolean).join(" ");
  const [{ id: start }, { id: end }] = [method.code[from], method.code[to]];
  return svg(
    "g",
    { class: kinds, "data-ends": start, "data-edge": `${start} ${end}` },
    svg("path", { d: curve(points) }),
    svg("polygon", {
      points: "0,0 -8,-4 -8,4",
      transform: `translate(${x} ${y}) rotate(${angle})`,
    }),
    label && svg("text", { x: labelX, y: labelY + 4 }, label),
  );
}

function fitGraph() {
  const canvas = graphPane.querySelector(".canvas");
  const share = (graphPane.offsetWidth - SCROLLBAR_WIDTH) / drawn?.graph?.width;
  if (canvas) canvas.style.zoom = Math.max(MIN_ZOOM, Math.min(1, share));
}

function draw(method) {
  drawn = method;
  if (!method?.graph) {
    const why = method?.noGraph ?? "There is no code to draw.";
    return fill(graphPane, el("p.empty", why));
  }
  const { width, height, blocks, edges } = method.graph;
  const lines = edges.map((edge) => edgeLine(method, edge));
  const canvas = el(
    "div.canvas",
    svg("svg", { width, height, "aria-hidden": true }, lines),
    blocks.map((block) => blockBox(method, block)),
  );
  fill(graphPane, canvas);
  fitGraph();
  graphPane.scrollTo(0, 0);
  highlight(graphPane);
}

export function revealInGraph(instruction) {
  const method = instruction?.method ?? (state.build.methods.includes(drawn) ? drawn : null);
  if (method !== drawn || !graphPane.firstChild) draw(method ?? state.build.methods[0]);
  const find = (selector) => instruction && graphPane.querySelector(selector);
  const row = find(`[data-at="${instruction?.id}"]`);
  setActive(graphPane, row);
  bringIntoView(row ?? find(`.block[data-ends~="${instruction?.id}"] .more`), graphPane);
}

new ResizeObserver(fitGraph).observe(graphPane, { box: "border-box" });
graphPane.addEventListener("keydown", (event) => {
  if (event.target === graphPane) stepThrough(drawn?.code ?? [], event);
});
