/** Fewer than this many could agree by chance. */
const MIN_RECORDS = 10;

/** Whether a fault is so common that it has one cause, in the way the whole file was made. */
export function runsThroughFile(faulty: number, checked: number): boolean {
  return faulty >= MIN_RECORDS && faulty > 0.7 * checked;
}
