// The values of a recorded run: numbers, references, and the objects that those lead to.

import { el, number, table, withAttributes } from "./dom.js";
import { withoutPackage } from "./model.js";
import { heldAt } from "./recording.js";
import { state } from "./state.js";

/** As in `run/recorder/heap.j`. */
const WINDOW = 16;
/** As in `run.css`. */
const CELLS_ACROSS = 8;
const MAX_OBJECTS = 12;
/** A name such as `list.next.next` grows no longer. */
const MAX_NAME = 24;

/** The number of the object that a value refers to, if it does. */
export function objectOf(value) {
  const held = state.build.run.values[value];
  return typeof held === "number" ? held : undefined;
}

function typeOf(id) {
  const { class: name = "object", length = null } = state.build.run.objects[id] ?? {};
  return withoutPackage(length === null ? name : name.replace("[]", `[${length}]`));
}

export function valueText(value, step = state.step) {
  const { values, objects } = state.build.run;
  const held = values[value] ?? "?";
  if (typeof held === "string") return held;
  if (typeof held === "object") return "uninitialised";
  const text = values[heldAt(objects[held]?.text, step)];
  if (text?.startsWith(objects[held].class)) return withoutPackage(text);
  if (text && objects[held].class === "java.lang.String") return text;
  return `${typeOf(held)} ${text ?? `#${held}`}`;
}

export const datum = (value, isChanged, step) =>
  el(`span.datum.${isChanged ? "changed" : ""}`, valueText(value, step));

/** What a history holds now, and what it held before if the last step changed that. */
export function tracked(history, isFresh = false) {
  const [now, before] = [heldAt(history, state.step), heldAt(history, state.since)];
  const isChanged = now !== before && !isFresh;
  const hasOld = isChanged && before !== undefined;
  const old = hasOld && el("span.was", ` was ${valueText(before, state.since)}`);
  return [datum(now, isChanged), old];
}

const isKnown = (history) => heldAt(history, state.step) !== undefined;

export function fieldTable(fields) {
  const known = fields.filter(([, history]) => isKnown(history));
  const rows = known.map(([name, history]) => [name, tracked(history)]);
  return rows.length > 0 && table("fields", null, rows);
}

/** The indices to show: the first cells, and those around the one that was used last. */
function windowsOf({ cells, touched }) {
  const latest = heldAt(touched, state.step) ?? 0;
  const from = (first) => Array.from({ length: WINDOW }, (_, index) => first + index);
  const known = (first) => from(first).filter((index) => isKnown(cells[index]));
  const [start, later] = [known(0), latest >= WINDOW ? known(latest - (latest % WINDOW)) : []];
  // A Brainfuck tape is used from the middle, and its first cells would only be in the way.
  const isUntouched = (index) => cells[index].length === 2 && valueText(cells[index][1]) === "0";
  return [later.length && start.every(isUntouched) ? [] : start, later].filter((it) => it.length);
}

/** The cell that was used last is marked, unless this is a row that is not `isLatest` itself. */
function cellRows(array, isLatest = true) {
  const latest = isLatest && heldAt(array.touched, state.step);
  const cell = (index) => {
    const [now, before] = [state.step, state.since].map((it) => heldAt(array.cells[index], it));
    const isChanged = before !== undefined && now !== before;
    const isByNumber = objectOf(now) && array.class !== "java.lang.String[]";
    const node = el(
      `span.cell.${index === latest ? "touched" : ""}.${isChanged ? "changed" : ""}`,
      el("span.cell-index", index),
      el("span.cell-value", isByNumber ? `#${objectOf(now)}` : valueText(now)),
    );
    return isChanged ? withAttributes(node, { title: `was ${valueText(before)}` }) : node;
  };
  const kind = array.length <= CELLS_ACROSS ? "div.cells.short" : "div.cells";
  return windowsOf(array).map((indices) => el(kind, indices.map(cell)));
}

/** The rows of an array of arrays, if they are few and all known; otherwise null. */
function matrixRows(array) {
  if (!/^\w+\[\]\[\]$/.test(array.class) || array.length > CELLS_ACROSS) return null;
  const rowAt = (index) =>
    state.build.run.objects[objectOf(heldAt(array.cells[index], state.step))];
  const rows = Array.from({ length: array.length }, (_, index) => rowAt(index));
  if (!rows.every((row) => row && isKnown(row.cells[0]))) return null;
  const latest = heldAt(array.touched, state.step);
  return rows.map((row, index) =>
    el("div.matrix-row", el("span.quiet", index), el("div", cellRows(row, index === latest))),
  );
}

/** `roots` are pairs of a name, which may be empty, and a value. */
export function objectCards(roots) {
  const { objects } = state.build.run;
  const names = new Map();
  const reach = (name, value) => {
    const id = objectOf(value);
    if (objects[id] && !names.get(id)) names.set(id, name);
  };
  for (const [name, value] of roots) reach(name, value);
  const cards = [];
  // The map grows as it is walked, so the nearest objects come first.
  for (const [id, name] of names) {
    const object = objects[id];
    const follow = (suffix, history) =>
      reach(name && name.length < MAX_NAME ? name + suffix : "", heldAt(history, state.step));
    for (const [field, history] of object.fields) follow(`.${field}`, history);
    const matrix = matrixRows(object);
    const indices = matrix ? [] : [heldAt(object.touched, state.step), ...windowsOf(object).flat()];
    for (const index of indices) follow(`[${index}]`, object.cells[index]);
    const content = [matrix ?? cellRows(object), fieldTable(object.fields)].flat().filter(Boolean);
    if (!content.length) continue;
    if (cards.length === MAX_OBJECTS) {
      return [cards, el("p.quiet", `Only the nearest ${number(MAX_OBJECTS)} are shown.`)];
    }
    const title = el("p", name && el("b", name, " "), el("span.quiet", `${typeOf(id)} #${id}`));
    cards.push(el("div.object", title, content));
  }
  return cards;
}
