// Where the bytes of the class go.

import { count, el, fill, number, table, withAttributes } from "./dom.js";
import { page } from "./model.js";
import { state } from "./state.js";

function bar(build, scale) {
  const segment = ({ name, bytes }, index) => {
    const node = withAttributes(el(`span.part${index}`), { title: `${name}: ${number(bytes)}` });
    node.style.flexGrow = bytes;
    return bytes > 0 && node;
  };
  const node = el("div.bar", build.parts.map(segment));
  node.style.width = `${(100 * build.size) / scale}%`;
  return withAttributes(node, { role: "img", "aria-label": count(build.size, "byte") });
}

function comparison() {
  const largest = Math.max(...page.builds.map((build) => build.size));
  const row = (build) => [el("code", build.level), number(build.size), bar(build, largest)];
  return [el("h2", "At each level"), table("levels", null, page.builds.map(row))];
}

export function showSizes(sheet) {
  const { build } = state;
  const row = ({ name, what, bytes }, index) =>
    bytes > 0 && [
      [el(`span.swatch.part${index}`), name, el("div.quiet", what)],
      number(bytes),
      `${((100 * bytes) / build.size).toFixed(1)}%`,
    ];
  const content = el(
    "div.article",
    el("h2", `${build.name} takes ${count(build.size, "byte")}`),
    bar(build, build.size),
    table("parts", ["Part", "Bytes", "Share"], build.parts.map(row).filter(Boolean)),
    page.builds.length > 1 && comparison(),
  );
  fill(sheet, el("div.scroll", content));
}
