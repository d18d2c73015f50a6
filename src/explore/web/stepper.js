// The bar that moves through a recorded run.

import {
  button,
  byId,
  choice,
  el,
  fill,
  fillChoices,
  link,
  number,
  withAttributes,
} from "./dom.js";
import { page } from "./model.js";
import { stepFrom } from "./recording.js";
import { go, placeInBuild, placeOfStep, select, state } from "./state.js";

const stepper = byId("stepper");
const slider = withAttributes(el("input"), { type: "range", min: 0, "aria-label": "Step" });
const position = el("output.facts");
const units = withAttributes(el("span.switch"), { role: "group", "aria-label": "Step by" });
let byLine = false;

/** After a move forward, all that changed on the way is marked. */
function move(direction, deeper, isByLine = byLine) {
  const { build, step } = state;
  const place = placeOfStep(stepFrom(build.run, step, { direction, byLine: isByLine, deeper }));
  select(place.step > step ? { ...place, since: step } : place);
}

const MOVES = [
  { text: "⇤", title: "To the start", act: () => select(placeOfStep(0)), isBack: true },
  {
    text: "Back over",
    title: "Back, over calls",
    key: "Shift+ArrowLeft",
    act: () => move(-1, 0),
    isBack: true,
  },
  { text: "← Back", title: "Back", key: "ArrowLeft", act: () => move(-1, Infinity), isBack: true },
  { text: "Step →", title: "Forward", key: "ArrowRight", act: () => move(1, Infinity) },
  { text: "Over", title: "Forward, over calls", key: "Shift+ArrowRight", act: () => move(1, 0) },
  { text: "Out", title: "Out of this call", key: "o", act: () => move(1, -1, false) },
  { text: "⇥", title: "To the end", act: () => select(placeOfStep(state.build.run.end)) },
];

const moveButtons = MOVES.map(({ text, title, key, act }) => {
  const node = button(key === "ArrowRight" ? "move.main" : "move", act, text);
  const keys = key?.replace("ArrowLeft", "←").replace("ArrowRight", "→");
  return withAttributes(node, { title: keys ? `${title} (${keys})` : title, "aria-label": title });
});

function showUnits() {
  const pick = (isLine) => () => {
    byLine = isLine;
    showUnits();
  };
  const unit = (isLine) => choice(isLine === byLine, pick(isLine), isLine ? "line" : "instruction");
  fillChoices(units, [false, true].map(unit));
}

/** For each new build. Only one level is run, so the others point to that. */
export function buildStepper() {
  const { run } = state.build;
  const recorded = page.builds.findIndex((build) => build.run);
  document.body.classList.toggle("has-run", Boolean(run));
  if (run) {
    slider.max = run.end;
    showUnits();
    const byUnit = run.lineCounts.size > 0 && el("span.unit", el("span.quiet", "by"), units);
    fill(stepper, el("span.moves", moveButtons), byUnit, slider, position);
  } else if (recorded >= 0) {
    const back = () => go({ ...placeInBuild(recorded), ...placeOfRun(recorded) });
    const level = link(back, page.builds[recorded].level);
    const advice = `. To step through this class, use --run ${state.build.level}.`;
    fill(stepper, el("p.quiet", "The run was recorded at ", level, advice));
  }
}

const placeOfRun = (index) => placeOfStep(state.step, page.builds[index].run);

export function showStep() {
  const { build, step } = state;
  if (!build.run) return;
  const { end } = build.run;
  slider.value = step;
  const steps = step < end ? `step ${number(step + 1)} of ${number(end)}` : "the end";
  position.textContent = steps;
  position.style.minWidth = `${8 + 2 * number(end).length}ch`;
  for (const [index, { isBack }] of MOVES.entries()) {
    moveButtons[index].setAttribute("aria-disabled", step === (isBack ? 0 : end));
  }
}

slider.addEventListener("input", () => select(placeOfStep(Number(slider.value))));

addEventListener("keydown", (event) => {
  const hasOwnKeys = event.target.matches?.("input, select, hr");
  if (!state.build.run || !stepper.offsetParent || hasOwnKeys) return;
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const chosen = MOVES.find(({ key }) => key === (event.shiftKey ? "Shift+" : "") + event.key);
  if (!chosen) return;
  event.preventDefault();
  chosen.act();
});
