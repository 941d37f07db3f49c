import { setImmediate } from "node:timers/promises";

const SLICE_MILLISECONDS = 2;

/** Gives the items of a long loop, and lets waiting events run between them, so that a server goes on answering. */
export async function* inTimeSlices<T>(items: Iterable<T>): AsyncGenerator<T> {
  let start = performance.now();
  for (const item of items) {
    yield item;
    if (performance.now() - start < SLICE_MILLISECONDS) continue;
    await setImmediate();
    start = performance.now();
  }
}
