// Above the views: what the verifier would reject, and what the page leaves out.

import { stackOf } from "./details.js";
import { byId, count, el, few, fill, joined, link, prose } from "./dom.js";
import { nameOf, page } from "./model.js";
import { placeName } from "./source.js";
import { go, linkTo, placeOfStep, state } from "./state.js";

function pathCard(method, { steps, stack, how }, index) {
  const hasLines = page.sources.length > 0;
  const place = (row) => (hasLines ? method.code[row].line : method.code[row].offset);
  const step = ([first, last]) =>
    linkTo(
      method.code[last],
      first === last ? `${place(first)}` : `${place(first)}–${place(last)}`,
    );
  const recent = steps.slice(-6).map(step);
  if (recent.length < steps.length) recent.unshift("…");
  const route = steps.length > 0 && [hasLines ? "lines " : "offsets ", joined(recent, " → "), ", "];
  return el(
    `div.path.path${index}`,
    el("b", `Path ${"AB"[index]}: `),
    route,
    prose(how),
    ". ",
    el("span.arrival", "Stack: ", stackOf(stack)),
  );
}

function mistakeCard(mistake, others) {
  const { at, message, help, paths } = mistake;
  const method = state.build.methods[mistake.method];
  const place = at && placeName(at);
  const other = (it) => linkTo(it.at, nameOf(state.build.methods[it.method]));
  return el(
    "section.mistake",
    el("h2", "The JVM will reject ", el("code", nameOf(method)), at && [" at ", linkTo(at, place)]),
    el("p", prose(message), help && el("span.quiet", " ", prose(help))),
    paths.length > 0 && el("div.paths", ...paths.map((it, index) => pathCard(method, it, index))),
    others.length > 0 && el("p.quiet", "There are mistakes in ", few(others, other), " too."),
  );
}

/** How a run ended, if that was not well, and what its recording lacks. */
function runNotices({ run, noRun }) {
  if (!run) return noRun && el("p.remark", prose(noRun));
  const { failure, ending, isOutOfTime, limits, end } = run;
  const remarks = [isOutOfTime && ending, ...limits].filter(Boolean);
  const show = () => go({ view: "code", ...placeOfStep(failure.step ?? end) });
  return [
    failure &&
      el(
        "section.failure",
        el("h2", "Uncaught at ", link(show, placeName(failure.at))),
        el("code", failure.text),
      ),
    remarks.length > 0 && el("p.remark", prose(remarks.join(" "))),
  ];
}

function folded(classes, summary, texts) {
  const items = texts.map((text) => el("li", prose(text)));
  return texts.length > 0 && el(`details.${classes}`, el("summary", summary), el("ul", items));
}

let noticed = {};

export function showNotices() {
  const { build, at } = state;
  const mistake = at?.method.mistake ?? build.mistakes[0];
  if (noticed.build === build && noticed.mistake === mistake) return;
  noticed = { build, mistake };
  const omissions = [...page.omissions, ...build.omissions];
  const others = build.mistakes.filter((it) => it !== mistake);
  fill(
    byId("notices"),
    mistake && mistakeCard(mistake, others),
    runNotices(build),
    folded("warnings", count(page.warnings.length, "warning"), page.warnings),
    folded("omissions", "Large program: what the page leaves out", omissions),
  );
}
