// The files of a downloaded release, each held to its checksum before anything is taken from it.

import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { causeOf, InputError } from "../../errors.js";
import { decodeText } from "../../formats/text.js";
import { LIMITS, overLimit } from "../../limits.js";
import { CHECKSUMS, MANIFEST, sha256 } from "../manifest.js";

export const DOWNLOAD_AGAIN = "Download the release again, into a folder of its own.";

/** A line as `sha256sum` writes it. A name with a folder in it is no file of a release. */
const CHECKSUM_LINE = /^([0-9a-f]{64}) [ *]([^/\\\r\n]+)$/gim;

export class VerifiedFolder {
  private readonly verified = new Set<string>();

  private constructor(
    private readonly folder: string,
    private readonly sums: ReadonlyMap<string, string>,
  ) {}

  static async open(folder: string): Promise<VerifiedFolder> {
    const text = decodeText(
      await readWhole(
        join(folder, CHECKSUMS),
        `Name the folder that holds a release's files, with its ${CHECKSUMS} and ${MANIFEST}.`,
      ),
    );
    const lines = [...text.matchAll(CHECKSUM_LINE)];
    return new VerifiedFolder(folder, new Map(lines.map(([, sum, name]) => [name, sum.toLowerCase()])));
  }

  get listedNames(): string[] {
    return [...this.sums.keys()];
  }

  /** The bytes that are given are the bytes that were verified, whatever happens to the file meanwhile. */
  async read(name: string): Promise<Buffer> {
    this.listedSum(name);
    const bytes = await readWhole(join(this.folder, name), "Download it from the same release, into that folder.");
    this.verify(name, sha256(bytes));
    return bytes;
  }

  /** Verifies the files that were not read. Those may be absent, as few people download every format. */
  async verifyRest(): Promise<void> {
    for (const name of this.listedNames) {
      const path = join(this.folder, name);
      if (this.verified.has(name) || !existsSync(path)) continue;
      const hash = createHash("sha256");
      try {
        for await (const chunk of createReadStream(path)) hash.update(chunk);
      } catch (error) {
        throw new InputError(`${path} cannot be read: ${causeOf(error)}`, DOWNLOAD_AGAIN);
      }
      this.verify(name, hash.digest("hex"));
    }
  }

  listedSum(name: string): string {
    const sum = this.sums.get(name);
    if (sum) return sum;
    throw new InputError(`${join(this.folder, CHECKSUMS)} does not list ${name}`, DOWNLOAD_AGAIN);
  }

  private verify(name: string, sum: string): void {
    if (sum !== this.listedSum(name)) {
      throw new InputError(
        `${join(this.folder, name)} does not match its checksum in ${CHECKSUMS}: it was changed, or is not whole`,
        DOWNLOAD_AGAIN,
      );
    }
    this.verified.add(name);
  }
}

async function readWhole(path: string, help: string): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error("it is not a plain file");
    if (stats.size > LIMITS.textFile) throw new Error(overLimit(stats.size, LIMITS.textFile));
    return await readFile(path);
  } catch (error) {
    throw new InputError(`${path} cannot be read: ${causeOf(error)}`, help);
  }
}
