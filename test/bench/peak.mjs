// Loaded into each timed Node process, to say how much memory it took at most.

import { writeSync } from "node:fs";

process.on("exit", () => writeSync(2, `\npeak ${process.resourceUsage().maxRSS}\n`));
