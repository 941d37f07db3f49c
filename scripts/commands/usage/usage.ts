// How a command is described. Its code is loaded only when it runs, so that --help starts at once.

export interface Usage {
  /** Its name, and any argument. */
  command: string;
  description: string;
  example: string;
  /** The help for each flag. A flag that starts with `!` is required, and one that ends with `...` may be repeated. */
  flags: Record<string, string>;
  /** Besides `text`. */
  formats?: string[];
  /** Its module's `run` takes the argument if there is one, then the flags and the terminal, and gives the exit code. */
  load(): Promise<{ run(...args: never[]): number | Promise<number> }>;
}

export const TIME = "a date, or a date and time; with no zone, in the repository's (default: now)";
export const BASE = "compare the work tree with the merge base of this ref and HEAD";
export const OUT = { "--out <file>": "write the result to a file" };
export const DRY_RUN = { "--dry-run": "say what would change, and write nothing" };
export const SOURCE = {
  "--source-layer <name>": "the layer to take, when the file has several",
  "--crs <code>": "the file's coordinate system, when it states none or a wrong one",
};
