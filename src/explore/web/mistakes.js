// What the verifier has found. Every mistake has a line, and the chosen one its hints and paths.

import { stackOf } from "./details.js";
import { el, joined, link, prose } from "./dom.js";
import { nameOf, page } from "./model.js";
import { lineName, placeName } from "./source.js";
import { go, linkTo, placeOfMistake, state } from "./state.js";

const VERDICTS = {
  rejected: "The JVM will reject",
  fails: "The program will fail in",
  mayFail: "The JVM may fail at",
  needsRepair: "With Jasmin, there is a mistake in",
};

function pathCard({ method, paths }, { steps, stack, how }, index) {
  const hasLines = page.sources.length > 0;
  const place = (row) => (hasLines ? method.code[row].line : method.code[row].offset);
  const step = ([first, last]) =>
    linkTo(method.code[last], [...new Set([place(first), place(last)])].join("–"));
  const recent = steps.slice(-6).map(step);
  if (recent.length < steps.length) recent.unshift("…");
  const route = steps.length > 0 && [hasLines ? "lines " : "offsets ", joined(recent, " → "), ", "];
  return el(
    `div.path.path${index}`,
    el("b", paths.length > 1 ? `Path ${"AB"[index]}: ` : "One path: "),
    route,
    prose(how),
    ". ",
    stack && el("span.arrival", "Stack: ", stackOf(stack)),
  );
}

function title(mistake) {
  const { effect, method, field, at, line } = mistake;
  const show = () => go(placeOfMistake(mistake));
  const place = lineName(line) || (at && placeName(at));
  const name = el("code", method ? nameOf(method) : (field ?? state.build.name));
  const subject = [field && "the field ", place ? name : link(show, name)];
  return el("h2", VERDICTS[effect], " ", subject, place && [" at ", link(show, place)], ".");
}

export function mistakeCard(mistake) {
  const { message, jvmName, hints, paths } = mistake;
  const isChosen = mistake === state.mistake;
  const drawn = isChosen && mistake.at ? paths : [];
  return el(
    `section.mistake.${isChosen ? "chosen" : ""}`,
    el(
      "div.verdict",
      title(mistake),
      " ",
      prose(message),
      jvmName && [" ", el("code.quiet", jvmName)],
    ),
    isChosen && hints.length > 0 && el("p.hints", prose(hints.join(" "))),
    drawn.length > 0 && el("div.paths", ...drawn.map((it, index) => pathCard(mistake, it, index))),
  );
}
