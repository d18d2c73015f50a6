// The constant pool. Each entry links to those that it refers to, and to all that use it.

import { bringIntoView, count, el, few, fill, joined, withAttributes } from "./dom.js";
import { lazyList } from "./list.js";
import { addTo, nameOf } from "./model.js";
import { linkTo, linkToEntry, state } from "./state.js";

function usersOfEntries({ pool, usingEntry }) {
  const users = new Map();
  for (const { index, refers, roles } of pool) {
    for (const role of roles) addTo(users, index, () => el("span", role));
    for (const other of new Set(refers)) addTo(users, other, () => linkToEntry(index));
  }
  for (const [index, instructions] of usingEntry) {
    for (const it of instructions) {
      addTo(users, index, () => linkTo(it, `${nameOf(it.method)} at ${it.offset}`));
    }
  }
  return users;
}

export function showPool(sheet) {
  const { pool } = state.build;
  const users = usersOfEntries(state.build);
  const makeRow = (row) => {
    const { index, kind, value, refers } = pool[row];
    const node = el(
      `div.entry${index === state.entry ? ".current" : ""}`,
      el("span.index", `#${index}`),
      el("span.kind", kind, " ", joined(refers.map(linkToEntry), " ")),
      el("code.value", value),
      el("span.users", users.has(index) && few(users.get(index), (user) => user(), 4)),
    );
    return withAttributes(node, { tabindex: -1 });
  };
  const heads = [el("span.index", "#"), el("span.kind", "Kind, and its parts")];
  heads.push(el("span.value", "Value"), el("span.users", "Used by"));
  const list = el("div");
  const about = "Names and constants are stored once, here, and the rest refers to them by number.";
  const title = el("h2", `The constant pool has ${count(pool.length, "entry", "entries")}`);
  const content = el(
    "div.article",
    title,
    el("p.quiet", about),
    el("div.entry.heads", heads),
    list,
  );
  const scroller = el("div.scroll", content);
  fill(sheet, scroller);
  const entryRow = lazyList(list, pool.length, makeRow);
  const current = entryRow(pool.findIndex((entry) => entry.index === state.entry));
  bringIntoView(current, scroller);
  current?.focus({ preventScroll: true });
}
