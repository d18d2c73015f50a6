// The class as a whole: what it declares, its fields, its methods and its bootstrap methods.

import { count, el, few, fill, joined, number, prose, table } from "./dom.js";
import { breakable } from "./instruction.js";
import { nameOf, page, withoutPackage } from "./model.js";
import { lineSpan } from "./source.js";
import { linkTo, linkToEntry, state } from "./state.js";

/** No table has more rows. The list of methods above the bytecode has them all. */
const MAX_ROWS = 2000;

function longTable(classes, heads, items, cells) {
  const rest = items.length - MAX_ROWS;
  return [
    table(classes, heads, items.slice(0, MAX_ROWS).map(cells)),
    rest > 0 && el("p.quiet", `This table leaves out ${number(rest)} more.`),
  ];
}

const flagsOf = ({ flags }) => flags && el("span.flags", flags, " ");

const aside = (title, items) =>
  items.length > 0 &&
  el(
    "div.quiet",
    `${title}: `,
    few(items, (it) => el("span", it)),
  );

function fieldCells(field) {
  const { name, descriptor, javaType, value, attributes } = field;
  return [
    [el("code", flagsOf(field), el("b", name)), aside("Attributes", attributes)],
    [el("code", breakable(descriptor)), " ", el("span.facts", withoutPackage(javaType))],
    value !== null && el("code", value),
  ];
}

function handlerText({ code, length }, { start, end, to, catches }) {
  const offset = (row) => linkTo(code[row], String(code[row]?.offset ?? length));
  const range = [" from ", offset(start), " up to ", offset(end)];
  return el("div.handler", "Catches ", el("code", catches), range, ", at ", offset(to));
}

function methodCells(method) {
  const calls = state.build.calling.get(method.index) ?? [];
  const callers = new Map(calls.toReversed().map((call) => [call.method, call]));
  const caller = (call) => linkTo(call, nameOf(call.method));
  const shortName = method.longName && `To save bytes, the class calls it \`${method.name}\`.`;
  const name = el("b", linkTo(method.code[0], nameOf(method)));
  return [
    [
      el("code", flagsOf(method), name, breakable(method.descriptor)),
      el("div.quiet", prose([method.role, shortName].filter(Boolean).join(" "))),
      aside("Throws", method.throws),
      aside(
        "Attributes",
        method.attributes.filter((it) => it !== "Code"),
      ),
      method.handlers.map((handler) => handlerText(method, handler)),
    ],
    lineSpan(method.code),
    few([...callers.values()].reverse(), caller, 3),
    ...[method.length, method.maxStack, method.maxLocals].map(number),
  ];
}

function methodTable(methods) {
  const heads = ["Method", "Source", "Called by", "Bytes", "max_stack", "max_locals"];
  return longTable("methods", heads, methods, methodCells);
}

function bootstrapTable({ outline, pool, usingEntry, methods }) {
  const values = new Map(pool.map((entry) => [entry.index, entry.value]));
  // Nearly all bootstrap methods have much the same long descriptor, which the pool has in full.
  const handleName = (index) => values.get(index)?.replace(/^\w+ |\(.*/g, "") ?? "?";
  const entry = (index, text) => el("div", linkToEntry(index), " ", el("code", breakable(text)));
  const cells = ({ handle, arguments: given, sites }, index) => {
    const users = sites.flatMap((site) => usingEntry.get(site) ?? []);
    const body = methods[users[0]?.form.callee];
    return [
      String(index),
      entry(handle, withoutPackage(handleName(handle))),
      given.map((it) => entry(it, values.get(it) ?? "?")),
      [
        few(users, (it) => linkTo(it, `${nameOf(it.method)} at ${it.offset}`), 3),
        body && el("div.quiet", "Its lambda is ", linkTo(body.code[0], nameOf(body))),
      ],
    ];
  };
  const heads = ["#", "Method", "Arguments", "Used by"];
  return longTable("bootstraps", heads, outline.bootstraps, cells);
}

export function showClass(sheet) {
  const { methods, name, remark, outline } = state.build;
  const { facts, fields, bootstraps } = outline;
  const own = methods.filter((method) => !method.isRuntime);
  const runtime = methods.filter((method) => method.isRuntime);
  const fact = ([title, values]) => [title, joined(values.map((it) => el("code", it)))];
  const isCompiled = Boolean(page.builds[0].level);
  const fieldPart = fields.length > 0 && [
    el(isCompiled ? "summary" : "h2", count(fields.length, "field")),
    longTable("members", ["Field", "Type", "Value"], fields, fieldCells),
  ];
  const content = el(
    "div.article",
    el("h2", name),
    table("declared", null, facts.map(fact)),
    !isCompiled && fieldPart,
    el("h2", `${isCompiled ? "The program became " : ""}${count(own.length, "method")}`),
    remark && el("p.quiet", prose(remark)),
    own.length > 0 && methodTable(own),
    runtime.length > 0 &&
      el(
        "details",
        el("summary", `Run-time support: ${count(runtime.length, "method")}`),
        methodTable(runtime),
      ),
    // Most of a compiled program's fields belong to the run-time support.
    isCompiled && fieldPart && el("details", fieldPart),
    bootstraps.length > 0 && [
      el("h2", count(bootstraps.length, "bootstrap method")),
      el("p.quiet", prose("The JVM calls one the first time that an `invokedynamic` runs.")),
      bootstrapTable(state.build),
    ],
  );
  fill(sheet, el("div.scroll", content));
}
