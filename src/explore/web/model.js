// The data that `page.rs` describes, with its numbers turned into references.

import { byId } from "./dom.js";
import { linkRun } from "./recording.js";

export const page = JSON.parse(byId("data").textContent);

export function addTo(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(value);
}

function linkMethod(build, method, index) {
  method.index = index;
  method.code = method.rows.map(([offset, form, line, stack, locals], row) => ({
    method,
    row,
    id: `${index}-${offset}`,
    offset,
    end: method.rows[row + 1]?.[0] ?? method.length,
    form: page.forms[form],
    line,
    stack: page.stacks[stack],
    locals: page.locals[locals],
    jumps: [],
    arrivals: [],
  }));
  method.jumps = method.jumps.map(([from, to, when]) => {
    const jump = { from: method.code[from], to: method.code[to], when };
    jump.from.jumps.push(jump);
    jump.to.arrivals.push(jump);
    return jump;
  });
  for (const frame of method.frames) method.code[frame.row].frame = frame;
  for (const [row, why] of method.widened) method.code[row].widened = why;
  method.peak = method.code.find((it) => it.stack?.slots === method.deepest && method.deepest > 0);
  for (const instruction of method.code) {
    const { line, form } = instruction;
    build.instructions.set(instruction.id, instruction);
    if (line) addTo(build.onLine, line, instruction);
    if (form.pool) addTo(build.usingEntry, form.pool, instruction);
    if (form.callee !== null) addTo(build.calling, form.callee, instruction);
  }
}

/** One class of the page. It is linked when it is first wanted. */
export function linkedBuild(index) {
  const build = page.builds[index];
  if (build.instructions) return build;
  for (const name of ["instructions", "onLine", "usingEntry", "calling"]) build[name] = new Map();
  for (const [number, method] of build.methods.entries()) linkMethod(build, method, number);
  for (const mistake of build.mistakes) {
    mistake.method = build.methods[mistake.method];
    mistake.at = mistake.method?.code[mistake.row];
    mistake.line ||= mistake.at?.line ?? 0;
    if (mistake.at) mistake.at.mistake ??= mistake;
  }
  if (build.run) linkRun(build.run, build.methods);
  return build;
}

/** Hexadecimal bytes with spaces between them; only the first of many. */
export function spaced(hex, limit) {
  const pairs = hex.slice(0, 2 * limit).match(/../g);
  return pairs.join(" ") + (hex.length > 2 * limit ? "…" : "");
}

export const bytesOf = ({ method, offset, end }, limit) =>
  spaced(method.hex.slice(2 * offset, 2 * end), limit);

/** What follows the mnemonic. A plain jump shows its target's offset, as `javap` does. */
export const operandOf = ({ form, jumps }) =>
  form.operand || (jumps.length ? String(jumps[0].to.offset) : "");

/** The name by which a reader knows a method: that from before `-Os` shortened it. */
export const nameOf = (method) => method.longName ?? method.name;

/** Drops the package from the start of a name. A descriptor or a string stays as it is. */
export const withoutPackage = (text) => text.replace(/^(?:[a-z]\w*[./])+(?=[A-Z])/, "");
