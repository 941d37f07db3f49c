import { expand, intersects, SHORTEST_DEGREE } from "../geometry/bbox.js";
import { SLIVER_WIDTH } from "../geometry/compare.js";
import { type Line, toPositions } from "../geometry/shape.js";
import { bridges } from "../geometry/split/crosscuts.js";
import type { BoundaryFile, BoundaryRecord } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { isRecord } from "./allotment.js";

/** In meters. A wider strip between two real lines may well be a river, or a neck of a third county. */
const WIDEST_CRACK = 400;

/**
 * Where some lines run within `reach` meters of other providers' without matching them: the cuts that close off each
 * crack, and those providers, each with the reach. The default is a sliver's width, and more for lines that never meet.
 */
export function cracksAlong(
  lines: readonly BoundaryRecord[],
  others: readonly BoundaryFile[],
  reach?: number,
): { cuts: Line[]; differing: Map<Provider, number> } {
  const differing = new Map<Provider, number>();
  const cuts = lines.flatMap((line) => {
    const verticesOf = ({ shape }: BoundaryFile): string[] => shape.flat().flatMap(toPositions).map(String);
    const own = new Set(verticesOf(line));
    return others
      .filter((other) => !(isRecord(other) && other.provider === line.provider))
      .filter(({ box }) => intersects(box, expand(line.box, (reach ?? WIDEST_CRACK) / SHORTEST_DEGREE)))
      .flatMap((other) => {
        const within = (meters: number): Line[] => {
          const found = bridges(line.shape.flat(), other.shape.flat(), meters);
          if (found.length > 0 && isRecord(other)) differing.set(other.provider, meters);
          return found;
        };
        const found = within(reach ?? SLIVER_WIDTH);
        const isApart = found.length === 0 && !reach && !verticesOf(other).some((vertex) => own.has(vertex));
        return isApart ? within(WIDEST_CRACK) : found;
      });
  });
  return { cuts, differing };
}
