// Ties the panes together. An element says what it shows with `data-line` and `data-at`.

import { byId } from "./dom.js";
import { change, placeOf, placeOfLine, select, state } from "./state.js";

/** How long the pointer rests, in milliseconds, before the other pane scrolls to follow it. */
const DWELL = 350;

function markAll(root, name, selector) {
  for (const node of root.querySelectorAll(`.${name}`)) node.classList.remove(name);
  if (selector) for (const node of root.querySelectorAll(selector)) node.classList.add(name);
}

/** Marks the rows, lines and edges on each path of the chosen mistake, and on no other's. */
function markPaths(root) {
  const { method, at, paths = [] } = state.mistake?.at ? state.mistake : {};
  for (const [index, name] of ["path0", "path1"].entries()) {
    markAll(root, name, null);
    if (!paths[index]) continue;
    const { steps } = paths[index];
    const passed = steps.flatMap(([first, last]) => method.code.slice(first, last + 1));
    const edges = steps.map(([, last], step) => {
      // A path that throws leaves its block before the end.
      const block = method.graph?.blocks.find((it) => it.last >= last);
      return `${method.code[block?.last]?.id} ${(method.code[steps[step + 1]?.[0]] ?? at).id}`;
    });
    const keys = new Set([...passed.flatMap((it) => [it.id, String(it.line)]), ...edges]);
    for (const node of root.querySelectorAll("[data-line], [data-edge]")) {
      const { at: id, line, edge } = node.dataset;
      if (keys.has(id ?? edge ?? line)) node.classList.add(name);
    }
  }
}

export function highlight(root = byId("workbench")) {
  const { at, line, pointed } = state;
  const focus = (pointed ?? state).at;
  markAll(root, "linked", line && `[data-line="${line}"]`);
  markAll(root, "pointed", pointed?.line && `[data-line="${pointed.line}"]`);
  markAll(root, "current", at && `[data-at="${at.id}"]`);
  const next = state.build.run?.instructions[state.step];
  markAll(root, "now", next && `[data-at="${next.id}"], #source [data-line="${next.line}"]`);
  if (state.mistake) markPaths(root);
  markAll(root, "taken", focus && `[data-ends~="${focus.id}"]`);
}

/** Tells a screen reader which row of a list is selected. */
export function setActive(list, node) {
  for (const old of list.querySelectorAll("[aria-selected]")) {
    old.removeAttribute("aria-selected");
    old.removeAttribute("id");
  }
  if (!node) return list.removeAttribute("aria-activedescendant");
  node.id = `${list.id}-active`;
  node.setAttribute("aria-selected", true);
  list.setAttribute("aria-activedescendant", node.id);
}

function placeUnder(event) {
  const { at, line } = event.target.closest("[data-at], [data-line]")?.dataset ?? {};
  if (at) return placeOf(state.build.instructions.get(at));
  return line ? placeOfLine(Number(line)) : null;
}

/** Pointing at a row previews it and a click selects it; `follow` scrolls the other pane. */
export function linkPane(pane, follow) {
  let timer;
  const point = (pointed) => {
    if (pointed?.at === state.pointed?.at && pointed?.line === state.pointed?.line) return;
    change({ pointed });
    clearTimeout(timer);
    if (pointed) timer = setTimeout(() => state.pointed === pointed && follow(pointed), DWELL);
  };
  pane.addEventListener("pointermove", (event) => {
    if (event.pointerType !== "touch") point(placeUnder(event));
  });
  pane.addEventListener("pointerleave", () => point(null));
  pane.addEventListener("click", (event) => {
    const place = placeUnder(event);
    if (place) select(place);
  });
}
