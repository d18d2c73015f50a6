// What is shown and what is selected. It is kept in the address, so links and Back work.

import { link } from "./dom.js";
import { linkedBuild, page } from "./model.js";

export const state = {
  build: null,
  view: "code",
  /** What is selected: a line of the source, or 0, and an instruction. */
  line: 0,
  at: null,
  /** Such a pair, for what the pointer is on. */
  pointed: null,
  entry: 0,
  /** The mistake whose hints and paths are shown. */
  mistake: undefined,
  /** In a recorded run: the step that is shown, and the one since which changes are marked. */
  step: 0,
  since: 0,
  showsValues: true,
};

/** The lines before it set up the tape of a Brainfuck program. */
const firstLine = page.sources[0]?.pieces?.[0]?.[0] ?? 1;

const listeners = [];
export const onChange = (listener) => listeners.push(listener);

export const placeOf = (instruction) => ({ at: instruction, line: instruction.line });

export const placeOfLine = (line, build = state.build) => ({
  line,
  at: build.onLine.get(line)?.[0] ?? null,
});

/** At the end of a run no instruction is next, so the last one that is known stays selected. */
export function placeOfStep(step, run = state.build.run) {
  const at = run.instructions[step] ?? run.failure?.at ?? run.instructions.at(-1);
  return { step, since: step - 1, showsValues: true, ...(at && placeOf(at)) };
}

/** A run opens where it failed, and otherwise at the first line that the user wrote. */
function firstStep({ failure, end, instructions }) {
  if (failure) return failure.step ?? end;
  return Math.max(
    0,
    instructions.findIndex((it) => it.line >= firstLine),
  );
}

/** A mistake in a declaration may have no instruction, and no line either. */
export function placeOfMistake(mistake) {
  const { at, line, method } = mistake;
  const first = method?.code[0];
  const place = at || line ? { at: at ?? null, line } : first && placeOf(first);
  const view = place ? (state.view === "graph" ? "graph" : "code") : "methods";
  return { mistake, view, ...place };
}

/** The selection chooses a mistake: the one that it is on, or else one in its method. */
function mistakeNear({ build: { mistakes }, mistake, at, line }) {
  const first = (test) => [mistake, ...mistakes].find((it) => mistakes.includes(it) && test(it));
  return (
    first((it) => at && it.at === at) ??
    first((it) => line && it.line === line) ??
    first((it) => at && it.method === at.method) ??
    first(() => true)
  );
}

function firstPlace(build) {
  const [mistake] = build.mistakes;
  if (mistake && (mistake.at || mistake.line))
    return { at: mistake.at ?? null, line: mistake.line };
  const all = [...build.instructions.values()];
  const at = mistake?.method?.code[0] ?? all.find((it) => it.line >= firstLine) ?? all[0];
  return at ? placeOf(at) : { at: null, line: 0 };
}

/** Another level has other instructions, so only the line carries over. */
export function placeInBuild(index) {
  const build = linkedBuild(index);
  return { build, entry: 0, ...(state.line ? placeOfLine(state.line, build) : firstPlace(build)) };
}

export function change(changes) {
  const before = { ...state };
  Object.assign(state, { pointed: null }, changes);
  if (!changes.mistake && "at" in changes) state.mistake = mistakeNear(state);
  for (const listener of listeners) listener(before, changes);
}

function remember(how) {
  const { build, view, line, at, entry } = state;
  const step = build.run && state.step + 1;
  const fields = { level: build.level, view, step, at: at?.id, line: !at && line, entry };
  const present = Object.entries(fields).filter(([, value]) => value);
  try {
    history[how](null, "", `#${new URLSearchParams(present)}`);
  } catch {
    // A page that is embedded in another may have no history of its own.
  }
}

export function select(place) {
  change(place);
  remember("replaceState");
}

/** A step that the Back button undoes. */
export function go(changes) {
  remember("replaceState");
  change(changes);
  remember("pushState");
}

export function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const index = page.builds.findIndex((build) => build.level === fields.get("level"));
  const build = linkedBuild(index < 0 ? page.first : index);
  const [at, line] = [build.instructions.get(fields.get("at")), Number(fields.get("line"))];
  const chosen = at ? placeOf(at) : line ? placeOfLine(line, build) : null;
  const step = Number.parseInt(fields.get("step"), 10) - 1;
  const { run } = build;
  const inRun = run && placeOfStep(step >= 0 && step <= run.end ? step : firstStep(run), run);
  const place = { ...firstPlace(build), ...inRun, ...chosen };
  return { build, view: fields.get("view"), entry: Number(fields.get("entry")), ...place };
}

export const goTo = (instruction) =>
  go({ view: state.view === "graph" ? "graph" : "code", ...placeOf(instruction) });

export const linkTo = (instruction, text) =>
  instruction ? link(() => goTo(instruction), text) : text;

export const linkToEntry = (entry) => link(() => go({ view: "pool", entry }), `#${entry}`);
