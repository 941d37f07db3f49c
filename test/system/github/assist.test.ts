// Uploads and replies, through the workflows' own steps.

import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { agency, state, strip, THREE } from "../../fixtures/edits.js";
import { saveAs } from "../../fixtures/gis.js";
import { git, revise } from "../../fixtures/git.js";
import { hostActions } from "../../fixtures/github/actions.js";
import { collection, type Folder, feature } from "../../fixtures/repository.js";

const host = async () => hostActions(await state(THREE));
const upload = (name: string, content) => (folder: Folder) => folder.write(`boundaries/a/${name}`, content);
const FIRE = upload("fire.geojson", collection(agency("station", THREE.a)));
const rename = (fields) => (folder: Folder) => revise(folder, { "a/fire/1": fields });

it("redoes an import from the last upload, unless that would undo another layer", async () => {
  const hub = await host();
  const pr = hub.open();
  await pr.push(upload("zones.geojson", collection(agency("station", THREE.a))));
  await pr.reply("/import --layer psap");
  const changed = () => git(hub.upstream, "diff", "--name-only", "main", pr.head());
  expect(changed()).toContain("a/psap/");
  await pr.reply("/import --layer fire");
  expect(changed(), pr.answer()).toMatch(/^(boundaries\/a\/(fire\/.*|import.json)\n?)+$/);
  expect(git(hub.upstream, "rev-list", "--count", `main..${pr.head()}`)).toBe("1");

  await pr.reply("/import --layer fire\n/import --layer psap");
  await pr.reply("/import --layer fire --set DsplayName=Corrected");
  expect(changed(), pr.answer()).toContain("a/psap/");
  expect(git(hub.upstream, "diff", "main", pr.head())).toContain("Corrected");
});

it("fails a bad upload even once it is deleted, until /refresh", async () => {
  const hub = await host();
  const pr = hub.open();
  const escaping = zipSync({ "../../b/fire/1.geojson": Buffer.from("{}"), "../../../CODEOWNERS": Buffer.from("*") });
  await pr.push(upload("export.zip", escaping));
  expect(pr.answer()).toContain("Nothing was changed");
  expect(pr.head()).toBe(git(hub.browser, "rev-parse", "HEAD"));
  await pr.push((folder) => [folder.remove("boundaries/a/export.zip"), rename({ DsplayName: "New" })(folder)][1]);
  expect([pr.statuses(), pr.gateComment()]).toEqual(["failure failure", expect.stringContaining("`/refresh`")]);
  await pr.reply("/refresh");
  expect(pr.statuses(), pr.answer()).toBe("success pending");
  expect(git(hub.upstream, "rev-list", "--objects", pr.head())).not.toContain("export.zip");
});

it("does nothing for a stranger, a bot, an edit, shell characters, a link, a fork or a closed pull request", async () => {
  const hub = await host();
  const pr = hub.open();
  await pr.push(upload("zones.geojson", collection(agency("station", THREE.a))));
  const [head, command] = [pr.head(), "/import --layer fire"];
  await pr.reply(command, "stranger");
  expect(pr.answer()).toContain("write access");
  await pr.reply(`${command}; echo $(echo x) \`echo y\` "<!-- ng911 gate 1=0 -->"`);
  expect(pr.answer()).toContain("Nothing was changed");
  await pr.reply("/agree", "stranger");
  expect(pr.answer()).toContain("Review changes");
  const said = pr.comments.length;
  await pr.reply(command, "helper", { type: "Bot" });
  await pr.reply(command, "a-steward", { action: "edited" });
  await pr.reply("Thank you");
  pr.state = "closed";
  await pr.reply(command);
  expect([pr.head(), pr.comments.length]).toEqual([head, said]);

  const linked = hub.open();
  await linked.push((folder) => symlinkSync("../b/fire/1.geojson", folder.path("boundaries/a/fire.geojson")));
  expect(linked.answer()).toContain("not a plain file");
  const fork = hub.open(2);
  await fork.push(FIRE);
  await fork.reply(command);
  expect([fork.gateComment(), fork.answer()]).toEqual(Array(2).fill(expect.stringContaining("from a fork")));
  expect(fork.head()).toBe(git(hub.browser, "rev-parse", "HEAD"));
});

it("does not trust the first job, and says when two replies cross", async () => {
  const hub = await host();
  const pr = hub.open();
  await pr.push(upload("zones.geojson", collection(agency("station", THREE.a))));
  const head = pr.head();
  hub.betweenJobs = async (file) => {
    const proposal = JSON.parse(readFileSync(file, "utf8"));
    proposal.edit.patch.push(["ng911.config.json", ""]);
    writeFileSync(file, JSON.stringify(proposal));
  };
  expect(await pr.reply("/import --layer fire")).toContain("may not write");
  expect(pr.head()).toBe(head);

  hub.betweenJobs = async () => {
    hub.betweenJobs = async () => {};
    await pr.reply("/import --layer psap");
  };
  await pr.reply("/import --layer fire");
  expect(pr.answer()).toContain("Send your reply again");
  expect(git(hub.upstream, "diff", "--name-only", "main", pr.head())).not.toContain("a/fire");
});

it("tells of a conflict, and /refresh cures it", async () => {
  const hub = await host();
  const [first, second] = [hub.open(), hub.open()];
  await first.push(rename({ DsplayName: "New" }));
  await second.push(rename({ ServiceURI: "sip:new@a.example" }));
  await first.merge();
  await hub.run("conflicts.yml");
  expect(second.comments.filter(({ body }) => body.includes("`/refresh`"))).toHaveLength(1);
  expect(await second.reply("/refresh")).toBe("");
  expect(second.statuses(), second.answer()).toBe("success pending");
  await second.merge();
  expect(hub.upstream.records("fire")[0].properties).toMatchObject({
    DsplayName: "New",
    ServiceURI: "sip:new@a.example",
  });
});

// Last, because each start of Git costs more once this process holds GDAL.
it("takes a county's geodatabase to a merge, by uploads and comments alone", async () => {
  const hub = await host();
  const layers = { Zones: collection(feature(strip(0, 10_003), { ZN_LBL: "Station 1" })) };
  const files = Object.entries((await saveAs("OpenFileGDB", layers)).snapshot());
  const zip = zipSync(Object.fromEntries(files.map(([path, text]) => [path, Buffer.from(text, "latin1")])));
  const pr = hub.open();
  expect(await pr.push(upload("export.zip", zip))).toBe("");
  expect(pr.answer()).toContain("ZN_LBL");
  expect([pr.statuses(), pr.gateComment()]).toEqual(["failure failure", expect.stringContaining("Waiting to import")]);

  expect(
    await pr.reply(
      "/import --layer provisioning --source-layer Zones\n/import --layer fire --source-layer Zones --map DsplayName=ZN_LBL",
    ),
  ).toBe("");
  expect(pr.statuses(), pr.answer()).toBe("failure pending");
  const [snap] = /^\/snap.*/m.exec(pr.gateComment().replace(/^ +/gm, ""));
  expect(snap, "in the repository's units").toBe("/snap --within 4m");
  expect(await pr.reply(snap)).toBe("");
  expect(pr.statuses(), pr.answer()).toBe("success pending");
  await pr.review("a-steward", "COMMENTED", "/agree");
  await pr.review("b-steward");
  expect(pr.statuses(), pr.gateComment()).toBe("success success");
  await pr.merge();
  expect(git(hub.upstream, "rev-list", "--objects", "main")).not.toContain("export.zip");
  expect(hub.upstream.records("fire")[0].properties.DsplayName).toBe("Station 1");

  const next = hub.open();
  await next.push(upload("export.zip", zip));
  expect(git(hub.upstream, "diff", "--stat", "main", next.head()), next.answer()).toBe("");
  expect(next.answer()).toContain("Nothing has changed");
});
