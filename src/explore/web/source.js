// The source pane. Brainfuck is cut into pieces, one for each line of its translation.

import { bringIntoView, byId, choice, el, fillChoices, withAttributes } from "./dom.js";
import { highlight, setActive } from "./highlight.js";
import { lazyList, stepByKey } from "./list.js";
import { addTo, page } from "./model.js";
import { placeOfLine, select, state } from "./state.js";

const sourcePane = byId("source");
let source = page.sources[0];
let sourceRow;
/** For a source in pieces, the row of each. */
let rowOfPiece;

function piece(selector, line, ...children) {
  const isBad = state.build.mistakes.some((mistake) => mistake.at?.line === line);
  const kind = isBad ? ".bad" : state.build.onLine.has(line) ? "" : ".idle";
  return withAttributes(el(selector + kind, children), { "data-line": line, role: "option" });
}

function rowInPieces(text, pieces = []) {
  const parts = [];
  let done = 0;
  for (const [line, , start, end] of pieces) {
    parts.push(text.slice(done, start), piece("span", line, text.slice(start, end)));
    done = end;
  }
  return el("span.words.commented", parts, text.slice(done));
}

export function showSource() {
  if (!source) return;
  const pick = (other) => () => {
    source = other;
    showSource();
    revealLine(state.line);
  };
  const choices = page.sources.map((it) => choice(it === source, pick(it), it.title));
  fillChoices(byId("source-head"), choices.length > 1 ? choices : el("h2", source.title));

  const onRow = new Map();
  for (const it of source.pieces ?? []) addTo(onRow, it[1], it);
  rowOfPiece = source.pieces && new Map(source.pieces.toReversed().map(([line, row]) => [line, row]));
  const makeRow = (row) => {
    const [label, text] = [el("span.number", source.numbers?.[row] ?? row + 1), source.lines[row]];
    if (source.pieces) return el("div.line", label, rowInPieces(text, onRow.get(row)));
    return piece("div.line", row + 1, label, el("span.words", text));
  };
  sourcePane.style.setProperty("--digits", String(source.lines.length).length);
  sourceRow = lazyList(sourcePane, source.lines.length, makeRow, highlight);
}

export function revealLine(line) {
  const row = source && line && sourceRow(rowOfPiece ? rowOfPiece.get(line) : line - 1);
  const node = row ? (row.querySelector(`[data-line="${line}"]`) ?? row) : null;
  if (line === state.line) setActive(sourcePane, node);
  bringIntoView(node, sourcePane);
}

/** A line of the program as a reader would name it, in the source that is shown. */
export const lineName = (line) => `line ${rowOfPiece?.has(line) ? source.numbers[rowOfPiece.get(line)] : line}`;

export function lineSpan(code) {
  const lines = code.map((it) => it.line).filter(Boolean);
  if (!lines.length) return "";
  const [first, last] = [Math.min(...lines), Math.max(...lines)].map(lineName);
  return first === last ? first : `${first.replace("line", "lines")}–${last.slice("line ".length)}`;
}

sourcePane.addEventListener("keydown", (event) => {
  const index = stepByKey(event, state.line - 1, page.sources.at(-1).lines.length);
  if (index !== null) select(placeOfLine(index + 1));
});
