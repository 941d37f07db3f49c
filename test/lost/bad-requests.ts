// Requests that must be refused, by the error that each must get. Their places are in the square kilometer WEST.

import { MAX_VERTICES } from "../../scripts/lost/request/shapes.js";
import { at, ring } from "../fixtures/shapes/drawing.js";
import { arcBand, circle, civic, ellipse, find, point, polygon, position, query, SOS, SOURCE } from "./queries.js";

const here = point(5, 5);
const good = find(here);

/** Each vertex is `step` places on from the last, so that above 1 it is a star. */
export const round = (vertices: number, step = 1) =>
  Array.from({ length: vertices }, (_, i) => (2 * Math.PI * i * step) / vertices).map((turn) =>
    at(500 + 400 * Math.cos(turn), 500 + 400 * Math.sin(turn)),
  );

export const BAD_REQUESTS: Record<string, (string | Uint8Array)[]> = {
  badRequest: [
    "",
    "{}",
    good.slice(0, -5),
    good + good,
    good.replace("<service>", "<service a='1' a='2'>"),
    good.replace("xmlns:gml", "xmlns:other"),
    good.replace("lost1", "lost2"),
    good.replace(SOS, "\u0001"),
    Buffer.from(good.replace("here", "é"), "latin1"),
    Buffer.from([0xfe, 0xff, 0]),
    `<!DOCTYPE findService>${good}`,
    `<!DOCTYPE findService [<!ENTITY urn "${SOS}">]>${find(here, "&urn;")}`,
    `<!DOCTYPE findService [<!ENTITY urn SYSTEM "urn.txt">]>${find(here, "&urn;")}`,
    Buffer.from(`\ufeff<!DOCTYPE findService>${good}`, "utf16le"),
    find(here, "&nbsp;"),
    find(here + "<a>".repeat(40) + "</a>".repeat(40)),
    query("findServiceResponse", ""),
    query("findService", here),
    query("getServiceBoundary", ""),
    find(""),
    find(`${here}<service>${SOS}.fire</service>`),
    find(here, SOS, 'serviceBoundary="both"'),
    find(here, SOS, 'recursive="maybe"'),
    find(`${here}<asOf>2035-02-30T00:00:00Z</asOf>`),
    find(`${here}<asOf>2035-02-01T00:00:00</asOf>`),
    find(`${here}<asOf>9999-12-31T23:00:00-05:00</asOf>`),
    find(`${here}<path><via source="&quot;/&gt;"/></path>`),
  ],
  loop: [find(`${here}<path><via source="${SOURCE}"/></path>`)],
  locationProfileUnrecognized: [
    good.replace("geodetic-2d", "geodetic-3d"),
    good.replace("geodetic-2d", "&lt;a &quot;b"),
    find('<location id="1"><gs:Prism/></location>'),
    find(civic({ HNO: "1", RD: "Main" })),
  ],
  "locationInvalid SRSInvalid": ["3857", "4269", "43260"].map((code) => good.replace("4326", code)),
  locationInvalid: [
    ...["91 0", "0 181", "37.4", "1 2 3 4", "NaN 0", "0x25 -80", "1e999 0", "37,4 -80", ""].map(position),
    here.replaceAll("gml:Point", "gs:Sphere"),
    circle(5, 5, -1),
    circle(5, 5, 500_001),
    circle(5, 5, 5).replace("9001", "9102"),
    circle(5, 5, 5).replaceAll("gs:radius", "gs:size"),
    ellipse(5, 5, 20, 10, 400),
    arcBand(5, 5, 20, 10, 0, 90),
    arcBand(5, 5, 10, 20, 0, -90),
    polygon(ring(0, 0, 100, 0)),
    polygon(ring(0, 0, 100, 0, 200, 0)),
    polygon(round(5)).replace("</gml:posList>", " 37</gml:posList>"),
    polygon(round(MAX_VERTICES + 1)),
    polygon(round(101, 50)),
  ].map((location) => find(location)),
};
