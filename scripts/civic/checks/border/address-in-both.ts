import { groupBy } from "../../../collections.js";
import { grouped, lengthText } from "../../../words.js";
import { type AddressPoint, pointName } from "../../read/addresses.js";
import { type CivicRule, observation, withReference } from "../rule.js";
import { metersBetween } from "../spatial/road-network.js";
import { runsThroughFile } from "../spatial/whole-file.js";

/** In meters. Two towns may each number their own Main St from the border, so then only the same lot counts. */
const SAME_LOT = 30;
const SAME_PLACE = 500;

export const addressInBoth: CivicRule = {
  name: "address-in-both",
  severity: "warning",
  description: "An address point that a neighbor submits too.",
  check({ addresses, neighborAddresses, dataset }) {
    if (!addresses) return [];
    return neighborAddresses.flatMap((file) => {
      const theirs = groupBy(file.records, houseKey);
      const twins = addresses.records.flatMap((own) => {
        const [twin] = (theirs.get(houseKey(own)) ?? []).flatMap((other) => {
          const meters = own.point && other.point ? metersBetween(own.point, other.point) : Infinity;
          const [a, b] = [own.community.key, other.community.key];
          const sameUnit = own.unit === other.unit || !own.unit || !other.unit;
          return sameUnit && meters <= (a && b && a !== b ? SAME_LOT : SAME_PLACE) ? [{ own, other, meters }] : [];
        });
        return twin ?? [];
      });
      const buildings = groupBy(twins, ({ own }) => `${houseKey(own)}|${own.community.key}`);
      const found = runsThroughFile(twins.length, addresses.records.length)
        ? [
            observation([addresses], "whole file", {
              point: twins[0].own.point,
              records: twins.length,
              message: `${grouped(twins.length)} of your ${grouped(addresses.records.length)} address points are in ${file.path} too`,
              help: "It may be a regional file, or a copy of yours. Give a file with only the points that the neighbor submits.",
            }),
          ]
        : [...buildings].map(([key, units]) => {
            const [{ own, other, meters }] = units;
            const apart = meters < 1 ? "in the same place" : `${lengthText(meters, dataset.config.units)} away`;
            return observation([addresses], key, {
              line: own.row,
              point: own.point,
              records: units.length,
              message: `${pointName(own)} is submitted by the neighbor too, as ${pointName(other)}, ${apart}`,
              help: "A call from there has two sources. Only the provider whose boundary holds the building should submit it.",
            });
          });
      return found.map((each) => withReference(each, "neighbor-addresses", file));
    });
  },
};

function houseKey({ street, prefix, low, suffix }: AddressPoint): string {
  return `${street.key}|${prefix}|${low}|${suffix}`;
}
