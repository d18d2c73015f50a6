// The program after each pass that changed it, with the change marked.

import { button, choice, count, el, fill, fillChoices, prose, withAttributes } from "./dom.js";
import { lazyList, ROW_HEIGHT } from "./list.js";
import { page } from "./model.js";
import { state } from "./state.js";

/** Beyond this, deep nesting would only push the text out of sight. */
const MAX_INDENT = 40;

/** The lines before and after a pass, each with its sign, and the row of each change. */
function merged(before, changes) {
  const [rows, starts] = [[], []];
  const add = (sign, lines) => {
    for (const text of lines) rows.push({ sign, text });
  };
  let done = 0;
  for (const [start, end, added] of changes) {
    add(" ", before.slice(done, start));
    if (before.length) starts.push(rows.length);
    add("−", before.slice(start, end));
    const lines = added.map((text) => page.texts[text]);
    add(before.length ? "+" : " ", lines);
    done = end;
  }
  add(" ", before.slice(done));
  return { rows, starts };
}

/** Replays the passes up to this one. */
function comparisonAt(passes, index) {
  let comparison = { rows: [] };
  for (const { changes } of passes.slice(0, index + 1)) {
    const before = comparison.rows.filter(({ sign }) => sign !== "−").map(({ text }) => text);
    comparison = merged(changes ? before : [], changes ?? []);
  }
  return comparison;
}

/** Indents the rows of one version by its braces. */
function indent(rows, otherSign) {
  let depth = 0;
  for (const row of rows.filter(({ sign }) => sign !== otherSign)) {
    if (row.text.startsWith("}")) depth--;
    row.indent = "  ".repeat(Math.max(0, Math.min(depth, MAX_INDENT)));
    if (row.text.endsWith("{")) depth++;
  }
}

function tally({ changes }, previous) {
  if (!changes || !previous?.changes) return null;
  const added = changes.reduce((sum, [, , lines]) => sum + lines.length, 0);
  const removed = changes.reduce((sum, [start, end]) => sum + end - start, 0);
  return el("span.facts", `+${added} −${removed}`);
}

function showPass(index, pane) {
  const { passes } = state.build;
  const pass = passes[index];
  const { rows, starts } = comparisonAt(passes, index);
  indent(rows, "+");
  indent(rows, "−");
  const text = withAttributes(el("div.scroll.code.diff"), { tabindex: 0, "aria-label": "Program" });
  let next = 0;
  const showNext = () => {
    text.scrollTop = (starts[next] - 3) * ROW_HEIGHT;
    next = (next + 1) % starts.length;
  };
  const head = el(
    "div.head",
    el("p", el("b", pass.name), " ", prose(pass.what)),
    starts.length > 1 && button("choice", showNext, "Next change"),
  );
  fill(pane, head, pass.changes ? text : el("p.empty", "The program is too long to show."));
  const tags = { " ": "div", "+": "ins", "−": "del" };
  const line = (row) => el(tags[row.sign], `${row.sign} ${row.indent}${row.text}`);
  lazyList(text, rows.length, (row) => line(rows[row]));
  if (starts.length) showNext();
}

export function showPasses(sheet) {
  const { passes, idlePasses, level } = state.build;
  const list = withAttributes(el("nav.steps"), { "aria-label": "Passes" });
  const pane = el("section.pane");
  const pick = (current) => {
    const step = (pass, index) =>
      choice(
        index === current,
        () => pick(index),
        el("span", pass.name),
        tally(pass, passes[index - 1]),
      );
    fillChoices(list, passes.map(step));
    showPass(current, pane);
  };
  const idle = `${count(idlePasses, "other pass", "other passes")} changed nothing.`;
  const note = level === "-O0" ? "-O0 does not optimise: try -O2." : idlePasses > 0 && idle;
  fill(sheet, el("div.passes", el("div.scroll.side", list, note && el("p.quiet", note)), pane));
  pick(Math.min(1, passes.length - 1));
}
