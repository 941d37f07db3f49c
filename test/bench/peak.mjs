// Loaded into each timed Node process, to say how much memory it took at most.

import { existsSync, readFileSync, writeSync } from "node:fs";

// On Linux, getrusage would count the memory of the process that started this one.
const STATUS = "/proc/self/status";
const kilobytes = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1] : process.resourceUsage().maxRSS;

process.on("exit", () => writeSync(2, `\npeak ${kilobytes()}\n`));
