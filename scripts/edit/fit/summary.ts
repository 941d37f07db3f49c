import { isRecord } from "../../area/allotment.js";
import type { Outcome } from "../../area/reassign.js";
import { remember } from "../../collections.js";
import { areaOf } from "../../geometry/measure.js";
import { layerWord, PROVISIONING } from "../../standards/profile.js";
import { areaText, count, type Units } from "../../words.js";

/** Adds up the area that records gain and lose, over one run of the engine or several. */
export class MovedArea {
  private readonly layers = new Map<string, { added: number; trimmed: number; files: Set<string> }>();

  add({ stages, allotments }: Outcome): void {
    const totalOf = (layer: string) => remember(this.layers, layer, () => ({ added: 0, trimmed: 0, files: new Set() }));
    for (const layer of [PROVISIONING, ...allotments[0].serviceLayers]) {
      for (const file of stages.keys())
        if (isRecord(file) && file.layer.id === layer) totalOf(layer).files.add(file.file);
      // A face counts once, however many periods it moves in.
      const counted = new Set<number>();
      for (const allotment of allotments) {
        for (const face of allotment.changed(layer).filter((each) => !counted.has(each))) {
          const [before, after] = [allotment.before(layer, face), allotment.holders(layer, face)];
          const area = areaOf([allotment.overlay.polygon([face])]);
          counted.add(face);
          if (after.some((record) => !before.includes(record))) totalOf(layer).added += area;
          if (before.some((record) => !after.includes(record))) totalOf(layer).trimmed += area;
        }
      }
    }
  }

  /** Leaves out the files that are not to be written after all. */
  keepOnly(isWritten: (file: string) => boolean): void {
    for (const totals of this.layers.values()) totals.files = new Set([...totals.files].filter(isWritten));
  }

  /** A sentence for each layer. */
  notes(units: Units | undefined): string[] {
    return [...this.layers]
      .filter(([, { files }]) => files.size > 0)
      .map(([layer, { added, trimmed, files }]) => {
        const moved =
          added + trimmed > 0
            ? `${areaText(added, units)} added and ${areaText(trimmed, units)} trimmed`
            : "only vertices added or dropped";
        return `${layerWord(layer)}: ${moved}, in ${count(files.size, "record")}.`;
      });
  }
}
