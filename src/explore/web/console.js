// What a recorded run has printed by the current step, and the input that it was given.

import { byId, el, fill } from "./dom.js";
import { state } from "./state.js";

/** A control character would be invisible, so its picture stands in for it. */
const visible = (text) =>
  text.replace(/[^\P{Cc}\t\n\r]/gu, (it) =>
    it < " " ? String.fromCharCode(0x2400 + it.charCodeAt(0)) : "�",
  );

export function showConsole() {
  const { build, step, since } = state;
  if (!build.run) return;
  const pieces = [];
  for (const [from, isError, text] of build.run.output) {
    if (from > step) break;
    const kind = `span.${isError ? "error" : ""}.${from > since ? "changed" : ""}`;
    if (pieces.at(-1)?.kind === kind) pieces.at(-1).text += text;
    else pieces.push({ kind, text });
  }
  const spans = pieces.map(({ kind, text }) => el(kind, visible(text)));
  const output = fill(byId("output"), spans);
  output.scrollTop = output.scrollHeight;
  byId("input").parentElement.hidden = !build.run.input;
  if (!byId("input").firstChild) fill(byId("input"), visible(build.run.input));
}
