// How often something ran, for the margin. The more often, the warmer its colour.

import { count, el, number, withAttributes } from "./dom.js";
import { state } from "./state.js";

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** `times` is undefined for what is not counted. Without a run there is no margin at all. */
export function countCell(times) {
  const { run } = state.build;
  if (!run) return null;
  if (times === undefined) return el("span.count");
  const node = el("span.count", times < 10_000 ? number(times) : compact.format(times));
  node.style.setProperty("--heat", Math.sqrt(times / Math.max(run.peak, 20)));
  return withAttributes(node, { title: `Ran ${count(times, "time")}` });
}

/** For a row of the source that shows these lines. */
export function lineCountCell(lines) {
  const known = lines.map((line) => state.build.run?.lineCounts.get(line)).filter((it) => it >= 0);
  return countCell(known.length ? Math.max(...known) : undefined);
}
