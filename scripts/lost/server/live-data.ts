// Keeps the served data up to date. New data is read beside the old, and takes its place in one step, only if it is whole.

import { setTimeout as sleep } from "node:timers/promises";
import { causeOf, InputError } from "../../errors.js";
import type { Dataset } from "../../repository/dataset.js";
import { formatInstant, now } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
import { count } from "../../words.js";
import type { Responder } from "../responder.js";
import type { DataOrigin, Source } from "./sources.js";

/** How long files must stay unchanged before they are read, so that a copy in progress is not. */
const SETTLE_MILLISECONDS = 200;
/** Data that failed is tried again after this long even if it looks the same: a file may only have been locked. */
const RETRY_MILLISECONDS = 30_000;
const FIRST_LOAD_ATTEMPTS = 5;
/** Looking at a state's thousands of files is spaced out, to take about this share of the time, up to a longest wait. */
const LOOKING_SHARE = 0.02;
const MAX_WAIT_MILLISECONDS = 5000;

export interface ServedData extends DataOrigin {
  state: string;
  records: number;
  loadedAt: string;
}

/** Why newer data is not being served. */
export interface ReloadProblem {
  message: string;
  help?: string;
  since: string;
}

interface Loaded {
  version: string;
  responder: Responder;
  serving: ServedData;
}

type ResponderFactory = (dataset: Dataset, origin: DataOrigin) => Promise<Responder>;

export class LiveData {
  problem?: ReloadProblem;
  private failed?: { version: string; retryAt: number };
  private lookMilliseconds = 0;
  private refreshing = Promise.resolve();

  private constructor(
    public current: Loaded,
    private readonly source: Source,
    private readonly responderFor: ResponderFactory,
    private readonly log: (line: string) => void,
  ) {}

  /** Throws if the data is broken, as there is none to fall back on. */
  static async open(source: Source, responderFor: ResponderFactory, log: (line: string) => void): Promise<LiveData> {
    for (let attempt = 0; attempt < FIRST_LOAD_ATTEMPTS; attempt++) {
      const loaded = await load(source, await source.version(), responderFor);
      if (loaded) return new LiveData(loaded, source, responderFor, log);
    }
    throw new InputError("the data keeps changing while it is read", "Wait for whatever writes it, and try again.");
  }

  /** Takes up new data if there is any. It never rejects, and two never run at once. */
  refresh(): Promise<void> {
    this.refreshing = this.refreshing.then(() => this.takeUpChange().catch((error) => this.report(error)));
    return this.refreshing;
  }

  /** Refreshes again and again, until the signal is given. */
  async watch(intervalMilliseconds: number, signal: AbortSignal): Promise<void> {
    const wait = (): number =>
      Math.max(intervalMilliseconds, Math.min(this.lookMilliseconds / LOOKING_SHARE, MAX_WAIT_MILLISECONDS));
    while (await sleep(wait(), true, { signal }).catch(() => false)) await this.refresh();
  }

  private async takeUpChange(): Promise<void> {
    const start = performance.now();
    const version = await this.source.version();
    this.lookMilliseconds = performance.now() - start;
    if (version === this.current.version) {
      if (this.problem) this.log(`The data is as it was. Still serving ${describe(this.current.serving)}.`);
      this.problem = this.failed = undefined;
      return;
    }
    if (version === this.failed?.version && performance.now() < this.failed.retryAt) return;
    await sleep(SETTLE_MILLISECONDS);
    if (version !== (await this.source.version())) return;
    const loaded = await load(this.source, version, this.responderFor).catch((error) => {
      this.failed = { version, retryAt: performance.now() + RETRY_MILLISECONDS };
      throw error;
    });
    if (!loaded) return;
    this.current = loaded;
    this.problem = this.failed = undefined;
    this.log(`Now serving ${describe(loaded.serving)}.`);
  }

  private report(error: unknown): void {
    const [message, help] = [causeOf(error), error instanceof InputError ? error.help : undefined];
    if (message === this.problem?.message) return;
    this.problem = { message, help, since: this.problem?.since ?? formatInstant(now()) };
    this.log(`The new data was refused: ${message}. ${help ?? ""}`.trimEnd());
    this.log(`Still serving the old data: ${describe(this.current.serving)}.`);
  }
}

/** Undefined if the data changed while it was read, and so may be part old and part new. */
async function load(source: Source, version: string, responderFor: ResponderFactory): Promise<Loaded | undefined> {
  const { dataset, origin } = await source.load(version);
  if (version !== (await source.version())) return undefined;
  const { config, records } = dataset;
  if (records.every(({ layer }) => layer.id === PROVISIONING))
    throw new InputError(`${origin.folder} has no service boundary`, "Add boundaries with ng911 import.");
  const responder = await responderFor(dataset, origin);
  const serving = { ...origin, state: config.state, records: records.length, loadedAt: formatInstant(now()) };
  return { version, responder, serving };
}

export function describe({ source, folder, ref, tag, provider, commit, caution, records }: ServedData): string {
  const names = {
    "work tree": "the work tree",
    ref: `${ref} (commit ${commit?.slice(0, 10)})`,
    release: `release ${tag}${provider ? ` for ${provider}` : ""}`,
  };
  return `${names[source]} in ${folder}, with ${count(records, "record")}${caution ? ` (${caution})` : ""}`;
}
