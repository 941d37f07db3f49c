"""The peer that most shops would write: plain overlay in native GEOS, through Shapely."""

import glob
import json
import resource
import sys

from shapely.geometry import Polygon, shape
from shapely.ops import unary_union
from shapely.strtree import STRtree

HALF_TOLERANCE = 2.5e-7


def read(pattern):
    shapes = [shape(json.load(open(path))["geometry"]) for path in glob.glob(f"{sys.argv[1]}/boundaries/{pattern}.geojson")]
    return [each if each.is_valid else each.buffer(0) for each in shapes]


def polygons(geometry):
    return [part for part in getattr(geometry, "geoms", [geometry]) if part.geom_type == "Polygon" and not part.is_empty]


def overlaps(shapes):
    tree = STRtree(shapes)
    near = tree.query_items if hasattr(tree, "query_items") else tree.query
    return [piece for i, a in enumerate(shapes) for j in near(a) if j > i for piece in polygons(a.intersection(shapes[j]))]


pieces = []
frame = next(iter(read("extent")), None)
for layer in ["provisioning", "psap", "police", "fire", "ems"]:
    shapes = read(f"*/{layer}/*")
    if not shapes:
        continue
    whole = unary_union(shapes)
    pieces += overlaps(shapes)
    if frame is None:
        pieces += [Polygon(hole) for part in polygons(whole) for hole in part.interiors]
    else:
        pieces += polygons(frame.difference(whole)) + polygons(whole.difference(frame))
    if layer == "provisioning":
        frame = whole
print(sum(not piece.buffer(-HALF_TOLERANCE).is_empty for piece in pieces), "defects")
print("\npeak", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, file=sys.stderr)
