import type { Program } from "./commander.js";
import { collect, crsOption, dryRunOption, example, sourceLayerOption } from "./options.js";

export const initCommand = (ng911: Program) =>
  ng911
    .command("init <dir>")
    .description("Start a repository from county outlines.")
    .requiredOption(
      "--profile <profile>",
      "virginia, pennsylvania, new-mexico, nena-1, nena-2, nena-3, or the path of your own",
    )
    .requiredOption("--state <code>", "the state's two-letter postal code")
    .requiredOption("--coordinator <login>", "a coordinator's GitHub login; repeat for more", collect)
    .option("--time-zone <zone>", "an IANA time zone (default: the state's main one)")
    .option("--from <file>", "your own county outlines (default: the Census Bureau's)")
    .option("--name-field <field>", "the field of that file that holds each county's name")
    .addOption(sourceLayerOption())
    .addOption(crsOption())
    .option("--roster <file>", "a CSV or XLSX file of each county's domain, stewards, approvers and FCC ID")
    .option("--empty", "start with no provider")
    .addHelpText("after", example("ng911 init virginia --profile virginia --state VA --coordinator your-login"));

export const importCommand = (ng911: Program) =>
  ng911
    .command("import <file-or-url>")
    .description("Bring in layers from a geodatabase, shapefile, GeoPackage, KML or JSON file, or an ArcGIS service.")
    .requiredOption(
      "--layer <layer>",
      "provisioning, psap, police, fire, ems or one that the config adds; repeat for more, or give all for every layer that the file holds",
      collect,
    )
    .option("--provider <id>", "the folder of the provider that all the records go to")
    .option(
      "--provider-field <field>",
      "the field that holds each record's provider, as a name, domain or county FIPS code; missing ones are created",
    )
    .option(
      "--map <Target=Source>",
      "take one of the profile's fields from one of yours (fire.Target for one layer); repeat for more",
      collect,
    )
    .option(
      "--set <Field=value>",
      "give a field one value in every record (fire.Field for one layer); repeat for more",
      collect,
    )
    .addOption(sourceLayerOption())
    .addOption(crsOption())
    .option("--dissolve <field>", "join the polygons that have the same value in this field")
    .option(
      "--fit <what>",
      "self moves the import to the real lines around it, and neighbors moves those to the import",
    )
    .option(
      "--within <distance>",
      "the widest difference to fit, in meters or with a unit (default: 1 for self, any for neighbors)",
    )
    .option(
      "--outside <how>",
      "trim cuts polygons to the provisioning boundary, and split hands the parts to the providers that they lie in",
    )
    .option("--forget", "do not use the options saved from the provider's last import")
    .option("--replace", "delete the provider's records in these layers that the source does not have")
    .addOption(dryRunOption())
    .addHelpText(
      "after",
      example("ng911 import fire.shp --layer fire --provider craig --map DsplayName=STATION --set ServiceNum=911"),
    );

export const pullCommand = (ng911: Program) =>
  ng911
    .command("pull")
    .description("Import again from each remembered ArcGIS service.")
    .option("--provider <id>", "pull only this provider's layers")
    .option("--replace", "with --provider: delete every record that its services lack, even if that leaves a gap")
    .addOption(dryRunOption())
    .addHelpText("after", example("ng911 pull --provider craig"));

export const transferCommand = (ng911: Program) =>
  ng911
    .command("transfer <area>")
    .description("Move an area to another provider, editing both sides.")
    .requiredOption("--to <provider>", "the provider that gains the area")
    .option("--from <provider>", "take only from this provider (default: all that the area overlaps)")
    .option("--layer <layer>", "move only this service layer; repeat for more (default: every layer)", collect)
    .option("--into <nguid>", "the record that takes the area, where several could; repeat for more layers", collect)
    .option("--effective <time>", "schedule it: old records expire and their successors start then")
    .addOption(sourceLayerOption())
    .addOption(crsOption())
    .addOption(dryRunOption())
    .addHelpText("after", example("ng911 transfer annexation.shp --to salem-city --effective 2030-07-01"));

export const snapCommand = (ng911: Program) =>
  ng911
    .command("snap")
    .description("Close narrow gaps, overlaps and overhangs: one provider's, or everyone's.")
    .option("--provider <id>", "the provider whose records may be edited")
    .option("--all", "edit every provider's records, so that both sides of each border have the same vertices")
    .option("--within <distance>", "the widest defect to close, in meters or with a unit such as 10ft (default: 1)")
    .addOption(dryRunOption())
    .addHelpText("after", example("ng911 snap --provider craig --within 4"));

export const confirmExtentCommand = (ng911: Program) =>
  ng911
    .command("confirm-extent")
    .description("Make a placeholder extent real, once every provisioning boundary is.")
    .addOption(dryRunOption())
    .addHelpText("after", example("ng911 confirm-extent"));

export const resolveCommand = (ng911: Program) =>
  ng911
    .command("resolve [findings...]")
    .description("Give a gap, overlap or overhang of any width to one provider, or split it.")
    .option("--between <providers...>", "two providers: every defect on their border, in place of findings")
    .option("--to <provider>", "the provider that gets the area")
    .option("--split", "share the area among those around it")
    .addOption(dryRunOption())
    .addHelpText("after", example("ng911 resolve gap-3f2a9c01de --to craig"));

export const fmtCommand = (ng911: Program) =>
  ng911
    .command("fmt")
    .description("Rewrite boundary files in the canonical form, and write CODEOWNERS.")
    .option("--check", "only list the files that would change, and exit 1 if there are any")
    .addHelpText("after", example("ng911 fmt --check"));
