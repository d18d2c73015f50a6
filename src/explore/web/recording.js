// Questions about a recorded run, whose data `run/recording.rs` describes.

/** Adds what is quicker to work out once: each step's instruction, and each call's depth. */
export function linkRun(run, methods) {
  const { calls, rows } = run.steps;
  run.end = rows.length;
  run.throws = new Map(run.throws);
  for (const call of run.calls) {
    call.parent = call.caller === null ? null : run.calls[calls[call.caller]];
    call.depth = call.parent ? call.parent.depth + 1 : 0;
  }
  // The step before in the same call, or -1.
  run.previous = new Int32Array(run.end);
  run.instructions = rows.map((row, step) => {
    const call = run.calls[calls[step]];
    call.first ??= step;
    run.previous[step] = call.last ?? -1;
    call.last = step;
    return methods[call.method].code[row];
  });
  run.lineCounts = new Map();
  run.peak = 1;
  for (const { method, row, line } of methods.flatMap((it) => it.code)) {
    const count = run.counts[method.index][row] ?? 0;
    method.code[row].count = count;
    // A line has run as often as its busiest instruction.
    if (line) run.lineCounts.set(line, Math.max(count, run.lineCounts.get(line) ?? 0));
    run.peak = Math.max(run.peak, count);
  }
  if (run.failure) run.failure.at = methods[run.failure.method].code[run.failure.row];
}

/** Undefined at the end of the run. */
export const callAt = (run, step) => run.calls[run.steps.calls[step]];

/** What a history holds at a step; undefined before its first entry. */
export function heldAt(history = [], step) {
  let [low, high] = [0, history.length / 2];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (history[2 * middle] <= step) low = middle + 1;
    else high = middle;
  }
  return history[2 * low - 1];
}

/** The values on the stack at a step, deepest first. */
export function stackAt(run, step) {
  const values = [];
  for (let node = run.steps.stacks[step] ?? null; node !== null; node = run.stacks[node][0]) {
    values.push(run.stacks[node][1]);
  }
  return values.reverse();
}

/** The nearest step in this direction that is wanted; failing that, undefined. */
export function search(run, from, direction, isWanted) {
  for (let step = from + direction; step >= 0 && step < run.end; step += direction) {
    if (isWanted(step)) return step;
  }
  return undefined;
}

/** A line also starts again when a loop within it goes round. */
export function startsLine(run, step) {
  const [now, before] = [run.instructions[step], run.instructions[run.previous[step]]];
  return now.line > 0 && (now.line !== before?.line || now.row <= before.row);
}

/** One step or one line further, but not into more than `deeper` calls. */
export function stepFrom(run, from, { direction, byLine, deeper }) {
  const depth = (callAt(run, from)?.depth ?? 0) + deeper;
  const isWanted = (step) => callAt(run, step).depth <= depth && (!byLine || startsLine(run, step));
  return search(run, from, direction, isWanted) ?? (direction > 0 ? run.end : 0);
}
