// The methods of the class: where each comes from, what it takes, and what calls it.

import { count, el, few, fill, number, prose, table } from "./dom.js";
import { nameOf, page } from "./model.js";
import { lineSpan } from "./source.js";
import { linkTo, state } from "./state.js";

/** The table has no more rows; the list of methods above the bytecode has them all. */
const MAX_METHODS = 2000;

function methodCells(method) {
  const calls = state.build.calling.get(method.index) ?? [];
  const callers = new Map(calls.toReversed().map((call) => [call.method, call]));
  const caller = (call) => linkTo(call, nameOf(call.method));
  const shortName = method.longName && `To save bytes, the class calls it \`${method.name}\`.`;
  return [
    [
      el("code", linkTo(method.code[0], nameOf(method)), method.descriptor),
      el("div.quiet", prose([method.role, shortName].filter(Boolean).join(" "))),
    ],
    lineSpan(method.code),
    few([...callers.values()].reverse(), caller, 3),
    ...[method.length, method.maxStack, method.maxLocals].map(number),
  ];
}

function methodTable(methods) {
  const heads = ["Method", "Source", "Called by", "Bytes", "max_stack", "max_locals"];
  const rest = methods.length - MAX_METHODS;
  return [
    table("methods", heads, methods.slice(0, MAX_METHODS).map(methodCells)),
    rest > 0 && el("p.quiet", `This table leaves out ${count(rest, "more method")}.`),
  ];
}

export function showMethods(sheet) {
  const { methods, name, remark } = state.build;
  const own = methods.filter((method) => !method.isRuntime);
  const runtime = methods.filter((method) => method.isRuntime);
  const subject = page.builds.length > 1 ? "The program became" : `${name} has`;
  const summary = el("summary", `Run-time support: ${count(runtime.length, "method")}`);
  const content = el(
    "div.article",
    el("h2", `${subject} ${count(own.length, "method")}`),
    remark && el("p.quiet", prose(remark)),
    methodTable(own),
    runtime.length > 0 && el("details", summary, methodTable(runtime)),
  );
  fill(sheet, el("div.scroll", content));
}
