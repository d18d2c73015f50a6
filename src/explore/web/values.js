// The state of a recorded run at the current step.

import { datum, fieldTable, objectCards, tracked, valueText } from "./data.js";
import { byId, count, el, fill, joined, link, number, part, prose, table } from "./dom.js";
import { heading } from "./instruction.js";
import { nameOf, page } from "./model.js";
import { callAt, heldAt, search, stackAt } from "./recording.js";
import { placeName } from "./source.js";
import { go, placeOfStep, state } from "./state.js";

const MAX_CALLS = 8;

const linkToStep = (step, text) =>
  step === undefined ? el("span.quiet", text) : link(() => go(placeOfStep(step)), text);

/** For an instruction that was clicked: how often it ran, and the way to each time. */
function visits(run) {
  const { at, step } = state;
  if (!at || at === run.instructions[step] || step === run.end) return null;
  if (at.method.isRuntime) return el("p.visits", "The run-time support is stepped over.");
  const visit = (direction) => search(run, step, direction, (it) => run.instructions[it] === at);
  const links = [linkToStep(visit(-1), "previous time"), " · ", linkToStep(visit(1), "next time")];
  const ran = at.count ? [` ran ${count(at.count, "time")}: `, links] : " never ran.";
  return el("p.visits", el("code", at.form.mnemonic), ` at ${placeName(at)}`, ran);
}

function stackValues(run, step) {
  const previous = run.previous[step];
  const [before, now] = [stackAt(run, previous), stackAt(run, step)];
  const row = (values, show) =>
    el("span.stack", values.length ? values.map(show) : el("span.quiet", "empty"));
  const differs = now.findIndex((value, index) => value !== before[index]);
  const isNew = (index) => differs >= 0 && index >= differs;
  const rows = [["now", row(now, (value, index) => datum(value, isNew(index)))]];
  if (previous < 0) return part("Stack, top on the right", table("pairs", null, rows));
  rows.unshift([
    "before",
    el(
      "span.past",
      row(before, (it) => datum(it, false, previous)),
    ),
  ]);
  const last = el("code.mnemonic", run.instructions[previous].form.mnemonic);
  return part(["Stack after ", last, ", top on the right"], table("pairs", null, rows));
}

/** The locals that can be read at an instruction, each with its history in this call. */
const localsOf = ({ locals = [] }, call) =>
  locals.map((index) => {
    const [slot, name] = page.slots[index];
    return { slot, name, history: call.locals[slot] };
  });

function localValues(locals, call) {
  const row = ({ slot, name, history }) => [
    String(slot),
    name,
    tracked(history, state.since < call.first && history?.at(-2) === call.first),
  ];
  return locals.length > 0 && part("Locals", table("locals", null, locals.map(row)));
}

function callsPart(run, step) {
  const rows = [];
  const depth = callAt(run, step).depth + 1;
  for (let at = step; at !== null && rows.length < MAX_CALLS; at = callAt(run, at).caller) {
    const [call, instruction] = [callAt(run, at), run.instructions[at]];
    const given = localsOf(run.instructions[call.first], call).filter((it) => it.name !== "this");
    const texts = given.map(({ history }) => valueText(heldAt(history, call.first), call.first));
    const place = at === step ? placeName(instruction) : linkToStep(at, placeName(instruction));
    rows.push([el("code", el("b", nameOf(instruction.method)), "(", joined(texts), ")"), place]);
  }
  const more = depth > MAX_CALLS && el("p.quiet", `and ${number(depth - MAX_CALLS)} more`);
  return part("Calls, innermost first", table("calls", null, rows), more);
}

function heapParts(run, roots) {
  const statics = run.statics.map(([name, history]) => [name, heldAt(history, state.step)]);
  const [fields, cards] = [fieldTable(run.statics), objectCards([...roots, ...statics])];
  return [
    fields && part("Static fields", fields),
    cards.length > 0 && part("Arrays and objects", cards),
  ];
}

function atStep(run, step) {
  const [at, call] = [run.instructions[step], callAt(run, step)];
  const locals = localsOf(at, call);
  const roots = locals.map(({ slot, name, history }) => [
    name || `local ${slot}`,
    heldAt(history, step),
  ]);
  const thrown = (when, words) =>
    run.throws.has(when) && el("p.bad", words, el("code", valueText(run.throws.get(when), when)));
  return [
    el("div.next", heading(at), el("p.quiet", "Runs next. ", prose(page.texts[at.form.what]))),
    thrown(step, "Caught here: "),
    thrown(step + 1, "It throws "),
    stackValues(run, step),
    localValues(locals, call),
    callsPart(run, step),
    heapParts(run, [...roots, ...stackAt(run, step).map((value) => ["", value])]),
  ];
}

function atEnd(run) {
  const isFailure = Boolean(run.failure);
  return [
    el("h2", "The end"),
    run.isCut &&
      el("p.quiet", "The steps just before it are not recorded. Go back for the last one that is."),
    el(isFailure ? "p.bad" : "p.what", prose(run.ending)),
    !run.isCut && heapParts(run, []),
  ];
}

export function showValues() {
  const { build, step } = state;
  const key = (text) => el("kbd", text);
  const help = el(
    "p.help",
    [key("←"), " ", key("→"), " step, with ", key("Shift"), " over calls. "],
    "Click a line to find when it ran. The margin says how often.",
  );
  const content = step < build.run.end ? atStep(build.run, step) : atEnd(build.run);
  fill(byId("details"), visits(build.run), content, help);
}
