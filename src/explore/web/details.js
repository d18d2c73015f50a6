// Everything about the instruction that is pointed at or selected.

import { byId, count, el, few, fill, part, prose, table } from "./dom.js";
import { chips, heading } from "./instruction.js";
import { bytesOf, nameOf, page, spaced, withoutPackage } from "./model.js";
import { lineName } from "./source.js";
import { linkTo, linkToEntry, state } from "./state.js";

export const stackOf = ({ types }) =>
  el("span.stack", types.length ? chips(types) : el("span.quiet", "empty"));

function stackPart({ method, row, stack, form, mistake }) {
  if (!stack) return part("Types", el("p", method.noTypes ?? "No path reaches this instruction."));
  if (mistake?.paths.length > 1) {
    const row = ({ stack }, index) => [`by path ${"AB"[index]}`, stackOf(stack)];
    return part("Stack, top on the right", table("pairs", null, mistake.paths.map(row)));
  }
  const next = form.goesOn && !mistake && method.code[row + 1];
  const after = next?.stack && !(next.mistake?.paths.length > 1) && next.stack;
  const rows = [["before", stackOf(stack)], after && ["after", stackOf(after)]].filter(Boolean);
  const { maxStack, deepest, peak } = method;
  const slots = count(deepest, "slot");
  const height =
    stack.slots === deepest
      ? `Here the stack is at its deepest, ${slots}; max_stack is ${maxStack}.`
      : [
          `max_stack is ${maxStack}. It is deepest at `,
          linkTo(peak, `offset\u00a0${peak?.offset}`),
          ".",
        ];
  return part("Stack, top on the right", table("pairs", null, rows), peak && el("p.quiet", height));
}

function localsPart({ locals, form, method }) {
  if (!locals) return null;
  const slots = locals.map((index) => page.slots[index]);
  const rows = slots.map(([slot, name, type]) => [String(slot), name, chips([type])]);
  const node = table("locals", null, rows);
  node.rows[slots.findIndex(([slot]) => slot === form.slot)]?.classList.add("used");
  const cut =
    method.maxLocals > page.shownLocals && `Slots from ${page.shownLocals} on are left out.`;
  const hasOurs = state.build.level && slots.some(([, name]) => name.includes("$"));
  const note =
    cut || (hasOurs && "A name with a $ is the compiler's.") || (!rows.length && "None is set.");
  return part("Locals before", node, note && el("p.quiet", note));
}

function flowPart({ method, row, jumps, arrivals }) {
  const target = ({ to, when }) => linkTo(to, `${when && `${when}: `}${to.offset}`);
  const origins = [...new Set(arrivals.map((jump) => jump.from))];
  const origin = (from) => linkTo(from, String(from.offset));
  const handler = ({ start, end, to, catches }) => {
    const place = linkTo(method.code[to], String(method.code[to].offset));
    const name = el("code", withoutPackage(catches));
    if (to === row) return el("p", "A handler for ", name, " starts here.");
    return (
      start <= row && row < end && el("p", "If it throws ", name, ", control goes to ", place, ".")
    );
  };
  const lines = [
    jumps.length > 0 && el("p", "Jumps to offset ", few(jumps, target), "."),
    origins.length > 0 && el("p", "The target of a jump from offset ", few(origins, origin), "."),
    ...method.handlers.map(handler),
  ].filter(Boolean);
  return lines.length > 0 && part("Control flow", lines);
}

function framePart({ frame }) {
  if (!frame) return null;
  return part(
    "Frame",
    el("p", "The class states the types here, so that the verifier need not work them out."),
    el("p", prose(page.texts[frame.what])),
    el("p.quiet", el("code", spaced(frame.hex, 24))),
  );
}

const roleOf = ({ isRuntime, role }) =>
  isRuntime ? "It is part of the run-time support." : state.build.level && role;

function poolPart({ form }) {
  const entry = form.pool && state.build.pool.find((it) => it.index === form.pool);
  const callee = state.build.methods[form.callee];
  return [
    form.signature &&
      part(
        "Refers to",
        el("p", el("code", form.signature)),
        callee && el("p", linkTo(callee.code[0], `Go to ${nameOf(callee)}`), ". ", roleOf(callee)),
      ),
    !form.signature &&
      callee &&
      part("Lambda", el("p", "Its body is ", linkTo(callee.code[0], nameOf(callee)), ".")),
    Boolean(form.pool) && part("Constant pool", el("p", linkToEntry(form.pool), " ", entry?.kind)),
  ];
}

function aboutInstruction(at) {
  const { form, offset, line, method, mistake, widened } = at;
  const place = [`${nameOf(method)}, offset ${offset}`, line && lineName(line)].filter(Boolean);
  const what = prose(page.texts[form.what]);
  return [
    heading(at),
    el("p.quiet", place.join(" · "), " · ", el("code", bytesOf(at, 24))),
    el("p.what", what),
    mistake && el("p.bad", prose(mistake.message)),
    stackPart(at),
    localsPart(at),
    widened && part("Why it is wide", el("p", prose(widened))),
    flowPart(at),
    framePart(at),
    poolPart(at),
  ];
}

function aboutEmptyLine(line) {
  const { level, mistakes } = state.build;
  const mistake = mistakes.find((it) => it.line === line);
  const why = ", its code may have been removed, or merged with another line's. Compare with -O0.";
  return [
    el("h2", lineName(line) || "Set-up"),
    mistake ? el("p.bad", prose(mistake.message)) : el("p.what", "No instruction comes from here."),
    level && level !== "-O0" && el("p.quiet", `At ${level}${why}`),
  ];
}

export function showDetails() {
  const { at, line } = state.pointed ?? state;
  const key = (text) => el("kbd", text);
  const help = el(
    "p.help",
    ["Point at a line or an instruction; click to keep it. "],
    [key("↑"), " ", key("↓"), " step, and ", key("Enter"), " follows a jump or a call."],
  );
  fill(byId("details"), at ? aboutInstruction(at) : line > 0 && aboutEmptyLine(line), help);
}
