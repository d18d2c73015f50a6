// The bytecode of all methods, with the run-time support folded away at the end.

import { drawArrows } from "./arrows.js";
import { countCell } from "./counts.js";
import { bringIntoView, button, byId, count, el, isInView, withAttributes } from "./dom.js";
import { highlight, setActive } from "./highlight.js";
import { breakable, chips, instructionRow, instructionText, stepThrough } from "./instruction.js";
import { lazyList } from "./list.js";
import { bytesOf, nameOf } from "./model.js";
import { placeOf, select, state } from "./state.js";

const MAX_TYPES = 8;
const listing = byId("listing");
let isUnfolded = false;
let listed = [];
let listingRow;
/** For each method that is listed, the row of its first instruction. */
let topOf;

function methodHead(method) {
  const { code, length, maxStack, maxLocals } = method;
  const facts = `${count(length, "byte")} · max_stack ${maxStack} · max_locals ${maxLocals}`;
  const absence = length ? `${count(length, "byte")}, left out` : "no code";
  return el(
    "div.method-head",
    el("span.text", el("b", nameOf(method)), breakable(method.descriptor)),
    el("span.facts", code.length ? facts : absence),
  );
}

const tag = (name, title) => withAttributes(el(`span.tag.${name}`, name), { title });

/** The details have the whole of a deep stack. */
const topOfStack = (types) => [types.length > MAX_TYPES && "…", chips(types.slice(-MAX_TYPES))];

function codeRow(instruction) {
  const { method, row, offset, line, stack, frame, widened, mistake } = instruction;
  const isDeepest = stack?.slots === method.deepest;
  return instructionRow(
    row > 0 && line !== method.code[row - 1].line ? "new-line" : "",
    instruction,
    countCell(method.isRuntime ? undefined : instruction.count),
    el("span.offset", offset),
    el("span.bytes", bytesOf(instruction, 3)),
    el(
      "span.body",
      instructionText(instruction),
      widened && tag("wide", "The instruction has its long form"),
      frame && tag("frame", "The class states the types here, for the verifier"),
      instruction === method.peak && tag("max", "The stack is first at its deepest here"),
      mistake?.paths.length > 1
        ? el("span.stack.facts", "paths differ")
        : el(`span.stack${isDeepest ? ".full" : ""}`, topOfStack(stack?.types ?? [])),
    ),
  );
}

function foldRow(methods) {
  const toggle = () => {
    isUnfolded = !isUnfolded;
    if (!isUnfolded && state.at?.method.isRuntime) select(placeOf(listed[0]));
    showListing();
    listing.querySelector(".fold")?.focus();
  };
  const bytes = methods.reduce((sum, method) => sum + method.length, 0);
  const facts = el("span.facts", `${count(methods.length, "method")} · ${count(bytes, "byte")}`);
  const node = button("fold", toggle, el("b", "Run-time support"), facts);
  node.setAttribute("aria-expanded", isUnfolded);
  return node;
}

export function showListing() {
  const rows = [];
  topOf = new Map();
  const add = (method) => {
    if (rows.length) rows.push(() => el("div.gap"));
    topOf.set(
      method,
      rows.push(() => methodHead(method)),
    );
    for (const instruction of method.code) rows.push(() => codeRow(instruction));
  };
  const runtime = state.build.methods.filter((method) => method.isRuntime);
  state.build.methods.filter((method) => !method.isRuntime).forEach(add);
  if (runtime.length) {
    rows.push(() => el("div.gap"));
    rows.push(() => foldRow(runtime));
    if (isUnfolded) runtime.forEach(add);
  }
  listed = [...topOf.keys()].flatMap((method) => method.code);

  const decorate = (chunk, start, end) => {
    const near = [...topOf].filter(([it, top]) => top < end && top + it.code.length > start);
    const redraw = () => {
      drawArrows(
        chunk,
        near.map(([method, top]) => [method, top - start]),
      );
      highlight(chunk);
    };
    // Rows wrap when the pane is narrow, which moves the ends of the arrows.
    new ResizeObserver(redraw).observe(chunk);
    highlight(chunk);
  };
  listingRow = lazyList(listing, rows.length, (row) => rows[row](), decorate);
}

export function revealInListing(instruction) {
  if (!instruction) return setActive(listing, null);
  if (!topOf.has(instruction.method)) {
    isUnfolded = true;
    showListing();
  }
  const row = topOf.get(instruction.method) + instruction.row;
  if (instruction === state.at) setActive(listing, listingRow(row));
  // While stepping, it helps to see what comes before and after.
  const isNext = instruction === state.build.run?.instructions[state.step];
  if (isNext) bringIntoView(listingRow(row + 2) ?? listingRow(row + 1), listing);
  if (instruction.row === 0 || isNext) bringIntoView(listingRow(row - 1), listing);
  bringIntoView(listingRow(row), listing);
}

/** Scrolls to a line's code, unless some of it can be seen. */
export function followInListing({ at, line }) {
  const rows = [...listing.querySelectorAll(`[data-line="${line}"]`)];
  if (at && !rows.some((row) => isInView(row, listing))) revealInListing(at);
}

listing.addEventListener("keydown", (event) => {
  if (event.target === listing) stepThrough(listed, event);
});
