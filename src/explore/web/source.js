// The source pane. Brainfuck is cut into pieces, one for each line of its translation.

import { lineCountCell, withHeat } from "./counts.js";
import { bringIntoView, byId, choice, el, fillChoices, withAttributes } from "./dom.js";
import { highlight, setActive } from "./highlight.js";
import { breakable } from "./instruction.js";
import { lazyList, stepByKey } from "./list.js";
import { addTo, page } from "./model.js";
import { change, placeOfLine, select, state } from "./state.js";

const sourcePane = byId("source");
let source = page.sources[0];
let sourceRow;
/** For a source in pieces, the row of each. */
let rowOfPiece;

function piece(selector, line, ...children) {
  const { mistakes, run } = state.build;
  const isBad = [...mistakes, run?.failure?.at].some((it) => it?.line === line);
  const kind = isBad ? ".bad" : state.build.onLine.has(line) ? "" : ".idle";
  return withAttributes(el(selector + kind, children), { "data-line": line, role: "option" });
}

function rowInPieces(text, pieces = []) {
  const parts = [];
  let done = 0;
  for (const [line, , start, end] of pieces) {
    const node = piece("span.commands", line, text.slice(start, end));
    parts.push(text.slice(done, start), withHeat(node, state.build.run?.lineCounts.get(line)));
    done = end;
  }
  return el("span.words.commented", parts, text.slice(done));
}

export function showSource() {
  if (!source) return;
  const pick = (other) => () => {
    source = other;
    showSource();
    change({});
  };
  const choices = page.sources.map((it) => choice(it === source, pick(it), it.title));
  fillChoices(byId("source-head"), choices.length > 1 ? choices : el("h2", source.title));

  const onRow = new Map();
  for (const it of source.pieces ?? []) addTo(onRow, it[1], it);
  rowOfPiece =
    source.pieces && new Map(source.pieces.toReversed().map(([line, row]) => [line, row]));
  const makeRow = (row) => {
    const [label, text] = [el("span.number", source.numbers?.[row] ?? row + 1), source.lines[row]];
    const margin = lineCountCell(
      source.pieces ? (onRow.get(row) ?? []).map(([line]) => line) : [row + 1],
    );
    if (source.pieces) return el("div.line", margin, label, rowInPieces(text, onRow.get(row)));
    const words = el("span.words.hanging", breakable(text.replaceAll("\t", "    ")));
    words.style.setProperty("--indent", Math.min(words.textContent.search(/\S|$/), 24) + 2);
    return piece("div.line", row + 1, margin, label, words);
  };
  sourcePane.style.setProperty("--digits", String(source.lines.length).length);
  // The pane is no wider than its text needs, which leaves more for the bytecode.
  const longest = source.lines.reduce((most, line) => Math.max(most, line.length), 0);
  byId("left").style.setProperty("--chars", longest + (state.build.run ? 12 : 6));
  // A row in pieces takes many elements.
  const chunkRows = source.pieces ? 8 : undefined;
  sourceRow = lazyList(sourcePane, source.lines.length, makeRow, highlight, chunkRows);
}

export function revealLine(line) {
  const row = source && line && sourceRow(rowOfPiece ? rowOfPiece.get(line) : line - 1);
  const node = row ? (row.querySelector(`[data-line="${line}"]`) ?? row) : null;
  if (line === state.line) setActive(sourcePane, node);
  bringIntoView(node, sourcePane);
}

/** The number of a line in the source that is shown. Brainfuck has none for setting up the tape. */
const shownNumber = (line) => (rowOfPiece ? source.numbers[rowOfPiece.get(line)] : line);

export const lineName = (line) => (shownNumber(line) ? `line ${shownNumber(line)}` : "");

export const placeName = ({ line, offset }) => lineName(line) || `offset ${offset}`;

export function lineSpan(code) {
  const lines = [...new Set(code.map((it) => shownNumber(it.line)))].filter(Boolean);
  if (lines.length < 2) return lines.length ? `line ${lines[0]}` : "";
  return `lines ${Math.min(...lines)}–${Math.max(...lines)}`;
}

sourcePane.addEventListener("keydown", (event) => {
  const index = stepByKey(event, state.line - 1, page.sources.at(-1).lines.length);
  if (index !== null) select(placeOfLine(index + 1));
});
