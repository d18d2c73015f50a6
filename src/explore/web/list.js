// A long list whose rows are made as they come into view, a chunk at a time.

import { el, fill } from "./dom.js";

/** As `--row` in the style sheet. */
export const ROW_HEIGHT = 22;
/** A list of no more chunks is made at once, so that the browser's own search finds all of it. */
const EAGER_CHUNKS = 12;

/**
 * Fills `scroller`, and returns a function that gives the element of any row.
 * `decorate(chunk, start, end)` is called on each chunk that is made.
 */
export function lazyList(scroller, length, makeRow, decorate = () => {}, chunkRows = 50) {
  const bounds = (index) => [index * chunkRows, Math.min(length, (index + 1) * chunkRows)];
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
    { root: scroller, rootMargin: "400px" },
  );
  const chunks = Array.from({ length: Math.ceil(length / chunkRows) }, (_, index) => {
    const [chunk, [start, end]] = [el("div.chunk"), bounds(index)];
    chunk.dataset.chunk = index;
    chunk.style.minHeight = `${(end - start) * ROW_HEIGHT}px`;
    observer.observe(chunk);
    return chunk;
  });
  fill(scroller, chunks);
  if (chunks.length <= EAGER_CHUNKS) chunks.forEach(make);
  return (row) => {
    const index = Math.floor(row / chunkRows);
    // Rows that wrap make a chunk grow, which would push this one out of view.
    if (chunks[index - 1]) make(chunks[index - 1]);
    return chunks[index] && make(chunks[index]).children[row % chunkRows];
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
