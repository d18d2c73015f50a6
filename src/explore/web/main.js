// Starts the page, and redraws what each change of state touches.

import { showConsole } from "./console.js";
import { showDetails } from "./details.js";
import { byId, choice, el, fill, fillChoices, number, withAttributes } from "./dom.js";
import { revealInGraph } from "./graph.js";
import { highlight, linkPane } from "./highlight.js";
import { followInListing, revealInListing, showListing } from "./listing.js";
import { nameOf, page } from "./model.js";
import { showNotices } from "./notices.js";
import { showClass } from "./outline.js";
import { showPasses } from "./passes.js";
import { showPool } from "./pool.js";
import { showSizes } from "./sizes.js";
import { revealLine, showSource } from "./source.js";
import { makeSplitter } from "./splitters.js";
import { change, go, goTo, onChange, placeInBuild, readAddress, state } from "./state.js";
import { buildStepper, showStep } from "./stepper.js";
import { showValues } from "./values.js";

const LEVELS = { "-O0": "textbook", "-O2": "fast", "-Os": "small" };

/** A view has a `sheet` to itself, or else a `pane` between the source and the details. */
const VIEWS = [
  { name: "code", title: "Bytecode", pane: "listing", reveal: revealInListing },
  { name: "graph", title: "Graph", pane: "graph", reveal: revealInGraph },
  page.builds[0].passes.length > 0 && { name: "passes", title: "Passes", sheet: showPasses },
  { name: "methods", title: "Class", sheet: showClass },
  { name: "pool", title: "Pool", sheet: showPool },
  { name: "size", title: "Size", sheet: showSizes },
].filter(Boolean);

function showNavigation(current) {
  const level = (build, index) => {
    const facts = el("span.facts", `${LEVELS[build.level]} · ${number(build.size)} B`);
    return choice(build === state.build, () => go(placeInBuild(index)), build.level, facts);
  };
  const tab = (view) => choice(view === current, () => go({ view: view.name }), view.title);
  fillChoices(byId("levels"), page.builds.length > 1 && page.builds.map(level));
  fillChoices(byId("views"), VIEWS.map(tab));
  document.body.dataset.view = current.pane ?? "sheet";
}

function showMethodList() {
  const option = (method) =>
    withAttributes(el("option", nameOf(method) + method.descriptor), { value: method.index });
  const listed = state.build.methods.filter((method) => method.code.length);
  const runtime = el("optgroup", listed.filter((method) => method.isRuntime).map(option));
  runtime.label = "Run-time support";
  const own = listed.filter((method) => !method.isRuntime).map(option);
  fill(byId("method"), own, runtime.children.length > 0 && runtime);
}

/** With a run, the details are either its values or the facts about an instruction. */
function showInspector(isPointing) {
  const { build, showsValues } = state;
  const tab = (isValues) =>
    choice(
      isValues === showsValues,
      () => change({ showsValues: isValues }),
      isValues ? "Values" : "Instruction",
    );
  if (!isPointing) fillChoices(byId("inspector-head"), [true, false].map(tab));
  if (!build.run || !showsValues) showDetails();
  else if (!isPointing) showValues();
}

function redraw(before, changes) {
  const view = VIEWS.find((it) => it.name === state.view) ?? VIEWS[0];
  const differs = (...keys) => keys.some((key) => state[key] !== before[key]);
  if (differs("build", "view")) showNavigation(view);
  if (differs("build"))
    for (const show of [buildStepper, showSource, showListing, showMethodList]) show();
  if (view.sheet && differs("build", "view", "entry")) view.sheet(byId("sheet"));
  if (!("pointed" in changes)) showNotices();
  if (view.sheet) return;
  if (!("pointed" in changes)) {
    showStep();
    showConsole();
    revealLine(state.line);
    view.reveal(state.at);
    if (state.at) byId("method").value = state.at.method.index;
  }
  highlight();
  showInspector("pointed" in changes);
  // A link that was followed may be gone, and the keyboard's place with it.
  const isLost = document.activeElement === document.body || !document.activeElement.offsetParent;
  if (isLost && !("pointed" in changes) && window === top) byId(view.pane).focus();
}

function switchTheme() {
  const { style } = document.documentElement;
  const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || usual) === "dark" ? "light" : "dark";
}

document.body.classList.toggle("no-source", page.sources.length === 0);
for (const bar of document.querySelectorAll(".splitter")) makeSplitter(bar);
linkPane(byId("source"), followInListing);
for (const pane of ["listing", "graph"]) linkPane(byId(pane), ({ line }) => revealLine(line));
byId("method").addEventListener("change", ({ target }) => {
  goTo(state.build.methods[target.value].code[0]);
});
byId("theme").addEventListener("click", switchTheme);
addEventListener("popstate", () => change(readAddress()));
onChange(redraw);
change(readAddress());
