// A long list whose rows are made as they come into view, a chunk at a time.

import { el, fill } from "./dom.js";

/** As `--row` in the style sheet. */
export const ROW_HEIGHT = 22;
const CHUNK_ROWS = 100;
/** So many are made at once, so that the browser's own search finds all of a short list. */
const EAGER_CHUNKS = 6;

/**
 * Fills `scroller`, and returns a function that gives the element of any row.
 * `decorate(chunk, start, end)` is called on each chunk that is made.
 */
export function lazyList(scroller, length, makeRow, decorate = () => {}) {
  const bounds = (index) => [index * CHUNK_ROWS, Math.min(length, (index + 1) * CHUNK_ROWS)];
  const make = (chunk) => {
    if (chunk.firstChild) return chunk;
    const [start, end] = bounds(Number(chunk.dataset.chunk));
    for (let row = start; row < end; row++) chunk.append(makeRow(row));
    decorate(chunk, start, end);
    return chunk;
  };
  const observer = new IntersectionObserver(
    (entries) => {
      for (const entry of entries) if (entry.isIntersecting) make(entry.target);
    },
    { root: scroller, rootMargin: "600px" },
  );
  const chunks = Array.from({ length: Math.ceil(length / CHUNK_ROWS) }, (_, index) => {
    const [chunk, [start, end]] = [el("div.chunk"), bounds(index)];
    chunk.dataset.chunk = index;
    chunk.style.minHeight = `${(end - start) * ROW_HEIGHT}px`;
    observer.observe(chunk);
    return chunk;
  });
  fill(scroller, chunks);
  chunks.slice(0, EAGER_CHUNKS).forEach(make);
  return (row) => {
    const index = Math.floor(row / CHUNK_ROWS);
    // Rows that wrap make a chunk grow, which would push this one out of view.
    if (chunks[index - 1]) make(chunks[index - 1]);
    return chunks[index] && make(chunks[index]).children[row % CHUNK_ROWS];
  };
}

/** Where a key leads from `index` in a list, if it is a key that moves. */
export function stepByKey(event, index, length) {
  const steps = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -15,
    PageDown: 15,
    Home: -length,
    End: length,
  };
  if (!(event.key in steps) || event.altKey || event.ctrlKey || event.metaKey) return null;
  event.preventDefault();
  return Math.max(0, Math.min(length - 1, index + steps[event.key]));
}
