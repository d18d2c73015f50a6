// The program after each pass that changed it, with the change marked.

import { button, choice, count, el, fill, fillChoices, prose, withAttributes } from "./dom.js";
import { lazyList, ROW_HEIGHT } from "./list.js";
import { page } from "./model.js";
import { state } from "./state.js";

/** The lines of both versions, each with its sign, and the row at which each change starts. */
function merged(before, { lines, changes }) {
  const [rows, starts] = [[], []];
  const add = (sign, texts) => {
    for (const text of texts) rows.push([sign, page.texts[text]]);
  };
  let done = 0;
  for (const [oldStart, oldEnd, newStart, newEnd] of changes) {
    add(" ", lines.slice(done, newStart));
    starts.push(rows.length);
    add("−", before.lines.slice(oldStart, oldEnd));
    add("+", lines.slice(newStart, newEnd));
    done = newEnd;
  }
  add(" ", lines.slice(done));
  return { rows, starts };
}

function tally({ changes }) {
  const sum = (start) => changes.reduce((total, it) => total + it[start + 1] - it[start], 0);
  return changes.length > 0 && el("span.facts", `+${sum(2)} −${sum(0)}`);
}

function showPass(index, pane) {
  const { passes } = state.build;
  const pass = passes[index];
  const { rows, starts } = merged(passes[index - 1], pass);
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
  fill(pane, head, pass.lines.length ? text : el("p.empty", "The program is too long to show."));
  const tags = { " ": "div", "+": "ins", "−": "del" };
  lazyList(text, rows.length, (row) => el(tags[rows[row][0]], rows[row].join(" ")));
  if (starts.length) showNext();
}

export function showPasses(sheet) {
  const { passes, idlePasses, level } = state.build;
  const list = withAttributes(el("nav.steps"), { "aria-label": "Passes" });
  const pane = el("section.pane");
  const pick = (current) => {
    const step = (pass, index) =>
      choice(index === current, () => pick(index), el("span", pass.name), tally(pass));
    fillChoices(list, passes.map(step));
    showPass(current, pane);
  };
  const idle = `${count(idlePasses, "other pass", "other passes")} changed nothing.`;
  const note = level === "-O0" ? "-O0 does not optimise: try -O2." : idlePasses > 0 && idle;
  fill(sheet, el("div.passes", el("div.scroll.side", list, note && el("p.quiet", note)), pane));
  pick(Math.min(1, passes.length - 1));
}
