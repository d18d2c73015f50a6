// How often something ran, for the margin. The more often, the warmer its colour.

import { count, el, number, withAttributes } from "./dom.js";
import { state } from "./state.js";

/** In a short run, nothing is really hot. */
const MIN_PEAK = 20;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** Gives a node its colour, and its count as a tooltip. `times` is undefined if none is known. */
export function withHeat(node, times) {
  if (times === undefined) return node;
  node.style.setProperty("--heat", Math.sqrt(times / Math.max(state.build.run.peak, MIN_PEAK)));
  return withAttributes(node, { title: `Ran ${count(times, "time")}` });
}

/** Without a run there is no margin at all. */
export function countCell(times) {
  const text = times < 10_000 ? number(times) : times && compact.format(times);
  return state.build.run && withHeat(el("span.count", text), times);
}

/** For a row of the source that shows these lines. */
export function lineCountCell(lines) {
  const known = lines.map((line) => state.build.run?.lineCounts.get(line)).filter((it) => it >= 0);
  return countCell(known.length ? Math.max(...known) : undefined);
}
