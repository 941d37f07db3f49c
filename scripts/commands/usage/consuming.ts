import { Option, type Program } from "./commander.js";
import {
  BASE_HELP,
  civicCrsOption,
  civicLayerOption,
  civicMapOption,
  collect,
  crsOption,
  example,
  formatOption,
  outOption,
  sourceLayerOption,
  TIME_HELP,
} from "./options.js";

export const mapCommand = (ng911: Program) =>
  ng911
    .command("map")
    .description("Draw the boundaries, the findings and a change, as one HTML file.")
    .option("--base <ref>", `show before and after: ${BASE_HELP}`)
    .option("--at <time>", `map from this instant on: ${TIME_HELP}`)
    .option("--out <file>", "where to write the page (default: map.html in the repository)")
    .addOption(
      new Option(
        "--site <dir>",
        "write a web site there: the page as index.html, and the layers and borders as GeoJSON",
      ).conflicts("out"),
    )
    .option(
      "--overlay <file>",
      "draw a GIS file over the map, such as roads or service zones; may be repeated",
      collect,
    )
    .addOption(sourceLayerOption())
    .addOption(crsOption())
    .option("--label <field>", 'the field that names an overlay\'s features, or "" for none (default: a usual one)')
    .addHelpText("after", example("ng911 map --base origin/main"));

export const releaseCommand = (ng911: Program) =>
  ng911
    .command("release")
    .description("Check, then build the files of a YYYYMM release.")
    .option("--out <dir>", "where to write (default: release in the repository, or release/ID for a provider)")
    .option("--at <time>", `release the records in force at this instant: ${TIME_HELP}`)
    .option(
      "--previous <ref>",
      "the release that the changes are counted from (default: the latest tag before this one)",
    )
    .option("--provider <id>", "only this provider's area and a margin of its neighbors', for its dispatch system")
    .option("--margin <distance>", "the width of that margin, in meters or with a unit such as 2mi (default: 1km)")
    .option("--allow-errors", "build in spite of errors, as a pre-release that is not for call routing")
    .addHelpText("after", example("ng911 release --out release"));

export const routeCommand = (ng911: Program) =>
  ng911
    .command("route")
    .description("Say which agencies a place gets.")
    .option("--lat <degrees>", "the place's latitude")
    .option("--lon <degrees>", "its longitude, negative in the west")
    .option("--points <file>", "a CSV or XLSX file of places, with columns lat and lon")
    .option("--address <text>", 'a civic address to validate and route, such as "123 N Main St, Ada"')
    .option("--addresses <file>", "the address points to look it up in")
    .option("--roads <file>", "road centerlines, for an address that has no point")
    .addOption(civicMapOption())
    .addOption(civicLayerOption())
    .addOption(civicCrsOption())
    .option("--radius <meters>", "the caller's uncertainty: route to the agency that has most of the circle")
    .option("--layer <layer>", "only this layer, by its name or a service URN (default: every service layer)")
    .option("--at <time>", `route as at this instant: ${TIME_HELP}`)
    .option("--ref <ref>", "use a release's tag, or any commit, instead of the work tree")
    .addOption(outOption())
    .addOption(formatOption("json", "csv"))
    .addHelpText("after", example("ng911 route --lat 37.5 --lon -80.11"));

export const serveCommand = (ng911: Program) =>
  ng911
    .command("serve")
    .description("Answer LoST queries over HTTP. It is a reference for testing, not a certified call-routing service.")
    .option("--port <number>", "the port to listen on, or 0 for any free one (default: 8911)")
    .option("--host <address>", "the address to listen on (default: 127.0.0.1, which only this computer can reach)")
    .option("--ref <ref>", "serve a branch, a release's tag or any commit, instead of the work tree")
    .addOption(new Option("--release <dir>", "serve a downloaded release, which needs no repository").conflicts("ref"))
    .option("--addresses <file>", "address points, to answer for civic locations")
    .option("--roads <file>", "road centerlines, for an address that has no point")
    .addOption(civicMapOption())
    .addOption(civicLayerOption())
    .addOption(civicCrsOption())
    .option("--name <domain>", "what the server calls itself in its replies (default: ng911.localhost)")
    .addHelpText("after", example("ng911 serve --release release"));

export const syncCommand = (ng911: Program) =>
  ng911
    .command("sync")
    .description("Check addresses and roads against the boundaries, the MSAG and the ALI.")
    .requiredOption("--provider <id>", "the provider whose files these are")
    .option("--addresses <file>", "address points, in any GIS format, or a table with longitude and latitude")
    .option("--roads <file>", "road centerlines with address ranges")
    .option("--msag <file>", "the MSAG, as CSV or XLSX")
    .option("--ali <file>", "the ALI, as CSV, XLSX or fixed-width records")
    .option("--zones <file>", "emergency service zones: polygons with an ESN")
    .option("--neighbor-addresses <file>", "a neighbor's address points; give it once for each neighbor", collect)
    .option("--neighbor-roads <file>", "a neighbor's road centerlines; give it once for each neighbor", collect)
    .option(
      "--require-ali-to-roads",
      "hold the ALI-to-centerline match rate to the threshold too, as Pennsylvania does",
    )
    .addOption(civicMapOption())
    .addOption(civicLayerOption())
    .addOption(civicCrsOption())
    .option("--within <meters>", "how far a road may stray over a boundary that it runs along or ends on (default: 3)")
    .option("--at <time>", `take the records in force at this instant: ${TIME_HELP}`)
    .option("--all", "in text, list every finding and spelling, excepted findings too")
    .option("--record", "keep the figures, and nothing else, in the provider's folder for ng911 status")
    .addOption(outOption())
    .addOption(formatOption("json", "csv", "geojson", "markdown", "i3", "html"))
    .addHelpText(
      "after",
      example("ng911 sync --provider craig --addresses points.shp --roads roads.shp --msag msag.csv --ali ali.csv"),
    );
