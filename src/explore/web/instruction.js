// The parts of an instruction that several views show.

import { el, withAttributes } from "./dom.js";
import { stepByKey } from "./list.js";
import { operandOf, withoutPackage } from "./model.js";
import { goTo, placeOf, select, state } from "./state.js";

const BREAKS = /(?<=[(;])(?=[[A-Z])|(?<=\))(?=[[L])|(?<=\w)(?=\.[a-z])/;

/** Lets a long name wrap between its parts and its types, and not within a word. */
export const breakable = (text) =>
  text.split(BREAKS).map((it, index) => [index > 0 && el("wbr"), it]);

export const heading = (instruction) =>
  el("h2", el("span.mnemonic", instruction.form.mnemonic), " ", breakable(operandOf(instruction)));

export function instructionText(instruction) {
  const { mnemonic, comment } = instruction.form;
  const operand = operandOf(instruction);
  return el(
    "span.text",
    el("span.mnemonic", mnemonic),
    operand && [" ", breakable(withoutPackage(operand))],
    comment && el("span.comment", ` ; ${comment}`),
  );
}

export const chips = (types) =>
  types.map((type) => withAttributes(el("span.chip", withoutPackage(type)), { title: type }));

/** A row that can be pointed at and selected. */
export function instructionRow(classes, instruction, ...children) {
  const { id, method, line, stack, mistake } = instruction;
  const isBad = mistake || instruction === state.build.run?.failure?.at;
  const kind = isBad ? ".bad" : stack || method.noTypes ? "" : ".idle";
  const node = el(`div.row.${classes}${kind}`, children);
  return withAttributes(node, { role: "option", "data-at": id, "data-line": line });
}

/** Where Enter leads: along a jump, or into a method of this class. */
export const destinationOf = ({ jumps, form }) =>
  jumps[0]?.to ?? state.build.methods[form.callee]?.code[0];

export function stepThrough(instructions, event) {
  const index = stepByKey(event, instructions.indexOf(state.at), instructions.length);
  const destination = event.key === "Enter" && state.at && destinationOf(state.at);
  if (destination) goTo(destination);
  else if (instructions[index]) select(placeOf(instructions[index]));
}
