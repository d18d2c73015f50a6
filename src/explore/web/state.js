// What is shown and what is selected. It is kept in the address, so links and Back work.

import { link } from "./dom.js";
import { linkedBuild, page } from "./model.js";

/** `line` is a line of the source, or 0; `at` is an instruction; `pointed` is such a pair. */
export const state = { build: null, view: "code", line: 0, at: null, entry: 0, pointed: null };

const listeners = [];
export const onChange = (listener) => listeners.push(listener);

export const placeOf = (instruction) => ({ at: instruction, line: instruction.line });

export const placeOfLine = (line, build = state.build) => ({
  line,
  at: build.onLine.get(line)?.[0] ?? null,
});

function firstPlace(build) {
  const all = [...build.instructions.values()];
  const firstLine = page.sources[0]?.pieces?.[0]?.[0] ?? 1;
  const at = build.mistakes[0]?.at ?? all.find((it) => it.line >= firstLine) ?? all[0];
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
  for (const listener of listeners) listener(before, changes);
}

function remember(how) {
  const { build, view, line, at, entry } = state;
  const fields = { level: build.level, view, at: at?.id, line: !at && line, entry };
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
  const place = at ? placeOf(at) : line ? placeOfLine(line, build) : firstPlace(build);
  return { build, view: fields.get("view"), entry: Number(fields.get("entry")), ...place };
}

export const goTo = (instruction) =>
  go({ view: state.view === "graph" ? "graph" : "code", ...placeOf(instruction) });

export const linkTo = (instruction, text) =>
  instruction ? link(() => goTo(instruction), text) : text;

export const linkToEntry = (entry) => link(() => go({ view: "pool", entry }), `#${entry}`);
