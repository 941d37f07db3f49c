import { InputError } from "../../errors.js";
import { serve } from "../../lost/server/server.js";
import { formatInstant, now } from "../../standards/dates.js";
import { quote } from "../../words.js";
import { EXIT_OK, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { serveCommand } from "../usage/consuming.js";
import { civicFilesFrom } from "./civic-files.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

export async function run(flags: FlagsOf<typeof serveCommand>, terminal: Terminal): Promise<number> {
  const { root, ref, release, host, name } = flags;
  const { addresses, roads } = civicFilesFrom(flags);
  const onLog = (line: string): void => terminal.err(lines(`${formatInstant(now())} ${line}`));
  const server = await serve({ root, ref, release, port: portFrom(flags.port), host, name, addresses, roads, onLog });
  const stopped = stopSignal();
  terminal.out(lines(server.url));
  onLog(`Stopping on ${await stopped}.`);
  await server.close();
  return EXIT_OK;
}

function portFrom(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(`--port cannot be ${quote(text)}`, "Give a number up to 65535, or 0 for any free port.");
}

/** The first signal to stop. A second one is not caught, and ends the process at once. */
function stopSignal(): Promise<string> {
  return new Promise((resolve) => {
    const stop = (signal: string): void => {
      for (const each of STOP_SIGNALS) process.off(each, stop);
      resolve(signal);
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}
