// The bars between the panes. Each is dragged, or moved with the arrow keys, to resize one pane.

import { byId } from "./dom.js";

const MIN_SIZE = 80;
const KEY_STEP = 24;
const KEY_DIRECTIONS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

export function makeSplitter(bar) {
  const pane = byId(bar.getAttribute("aria-controls"));
  const isUpright = bar.getAttribute("aria-orientation") === "vertical";
  const sign = bar.previousElementSibling === pane ? 1 : -1;
  const sizeOf = (node) => (isUpright ? node.offsetWidth : node.offsetHeight);
  const place = (event) => (isUpright ? event.clientX : event.clientY);
  const resize = (size) => {
    const whole = sizeOf(pane.parentElement);
    const other = sign > 0 ? bar.nextElementSibling : bar.previousElementSibling;
    const most = sizeOf(pane) + sizeOf(other) - MIN_SIZE;
    const share = (100 * Math.max(MIN_SIZE, Math.min(size, most))) / whole;
    pane.style.setProperty("--size", `${share}%`);
    bar.setAttribute("aria-valuenow", Math.round(share));
  };
  let grabbed;
  bar.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
    grabbed = { size: sizeOf(pane), place: place(event) };
  });
  bar.addEventListener("pointermove", (event) => {
    if (!bar.hasPointerCapture(event.pointerId)) return;
    resize(grabbed.size + sign * (place(event) - grabbed.place));
  });
  bar.addEventListener("keydown", (event) => {
    if (!(event.key in KEY_DIRECTIONS)) return;
    event.preventDefault();
    resize(sizeOf(pane) + sign * KEY_DIRECTIONS[event.key] * KEY_STEP);
  });
  bar.addEventListener("dblclick", () => pane.style.removeProperty("--size"));
}
