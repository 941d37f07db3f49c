// The page's status, unpacked.

import { remember } from "../../../collections.js";
import { type BoxedShape, bboxOf } from "../../../geometry/bbox.js";
import type { Line, Shape } from "../../../geometry/shape.js";
import { fromRuns } from "../../border-runs.js";
import type { MapBorder, MapProviderStatus, MapStatus } from "../../model.js";

export interface BorderLine extends MapBorder {
  /** Its providers' IDs, with a comma between them. */
  id: string;
}

export class StatusData {
  readonly progress: string[];
  readonly providers: Map<string, MapProviderStatus>;
  readonly borders: Map<string, BorderLine>;
  private readonly figures = new Map<BorderLine, BoxedShape>();
  private readonly rings = new Map<number, Line[]>();

  constructor(
    { progress, providers, borders }: MapStatus,
    private readonly shapes: readonly Shape[],
  ) {
    this.progress = progress;
    this.providers = new Map(providers.map((each) => [each.provider, each]));
    this.borders = new Map(
      borders.map((border) => [border.providers.join(), { ...border, id: border.providers.join() }]),
    );
  }

  /** Made when it is first drawn: many readers never open the Status view. */
  figureOf(border: BorderLine): BoxedShape {
    return remember(this.figures, border, () => {
      const ringsOf = (shape: number): Line[] => remember(this.rings, shape, () => this.shapes[shape].flat());
      const lines = border.lines.map((runs) => fromRuns(runs, ringsOf));
      return { shape: [lines], box: bboxOf(lines) };
    });
  }

  bordersOf(provider: string): BorderLine[] {
    return [...this.borders.values()].filter(({ providers }) => providers.includes(provider));
  }
}
