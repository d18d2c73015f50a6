// Above the views: what the verifier would reject, how a run ended, and what the page leaves out.

import { bringIntoView, byId, count, el, fill, link, prose } from "./dom.js";
import { mistakeCard } from "./mistakes.js";
import { page } from "./model.js";
import { placeName } from "./source.js";
import { go, placeOfStep, state } from "./state.js";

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
  const { build, mistake } = state;
  if (noticed.build === build && noticed.mistake === mistake) return;
  noticed = { build, mistake };
  const omissions = [...page.omissions, ...build.omissions];
  fill(
    byId("notices"),
    runNotices(build),
    build.mistakes.map(mistakeCard),
    folded("warnings", count(page.warnings.length, "warning"), page.warnings),
    folded("omissions", "Large program: what the page leaves out", omissions),
  );
  bringIntoView(byId("notices").querySelector(".chosen"), byId("notices"));
}
