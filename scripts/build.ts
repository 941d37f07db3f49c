// The part of `npm run build` that follows the compiler.

import { chmodSync, copyFileSync } from "node:fs";

const path = (name: string): URL => new URL(`../${name}`, import.meta.url);

// npm leaves the lock file out of a package, and the copy of the tool that `init` writes needs it.
copyFileSync(path("package-lock.json"), path("dist/lock.json"));
chmodSync(path("dist/cli.js"), 0o755);
