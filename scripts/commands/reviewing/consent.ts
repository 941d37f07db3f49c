import { relative, resolve, sep } from "node:path";
import { openComparison } from "../../area/open.js";
import { isObject } from "../../collections.js";
import { InputError } from "../../errors.js";
import { parseJsonFile } from "../../formats/json.js";
import { readInput } from "../../formats/text.js";
import { awaited, partySection, sectionsText } from "../../report/change.js";
import type { Review } from "../../review/consent.js";
import { consent } from "../library/consent.js";
import { jsonLine } from "../library/formats.js";
import { rootFrom } from "../root.js";
import { EXIT_FINDINGS, EXIT_OK, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { consentCommand } from "../usage/reviewing.js";

type Flags = FlagsOf<typeof consentCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const reviews = readReviews(flags.reviews);
  const comparison = await openComparison(root, flags.base);
  // The list of reviews may have been saved in the work tree, and is no part of the change.
  const saved = relative(root, resolve(flags.reviews)).split(sep).join("/");
  const result = await consent(comparison, reviews, { ignore: [saved] });
  const { agreed, parties } = result;

  const details = parties.length > 0 ? `\n${sectionsText([partySection(parties)])}` : "";
  terminal.out(flags.format === "json" ? jsonLine(result) : lines(`${awaited(parties)}.`) + details);
  return agreed ? EXIT_OK : EXIT_FINDINGS;
}

function readReviews(path: string): Review[] {
  const content = parseJsonFile(path, readInput(path));
  // Pages may come as a list of lists.
  const reviews: unknown[] | undefined = Array.isArray(content) ? content.flat() : undefined;
  const isReview = (review: unknown): review is Review =>
    isObject(review) &&
    typeof review.state === "string" &&
    typeof (review.body ?? "") === "string" &&
    (!review.user || (isObject(review.user) && typeof review.user.login === "string"));
  if (reviews?.every(isReview)) return reviews;
  throw new InputError(
    `${path} is not a list of reviews`,
    "Save GitHub's: gh api --paginate --slurp repos/OWNER/REPO/pulls/NUMBER/reviews",
  );
}
