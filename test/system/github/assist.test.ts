// Uploads and replies, through the workflows' own steps.

import { chmodSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { agency, state, strip, THREE, whoHas } from "../../fixtures/edits.js";
import { saveAs } from "../../fixtures/gis.js";
import { commit, git, revise } from "../../fixtures/git.js";
import { hostActions } from "../../fixtures/github/actions.js";
import { collection, type Folder, feature } from "../../fixtures/repository.js";
import { box } from "../../fixtures/shapes/drawing.js";

const host = async () => hostActions(await state(THREE));
const upload = (name: string, content) => (folder: Folder) => folder.write(`boundaries/a/${name}`, content);
const FIRE = upload("fire.geojson", collection(agency("station", THREE.a)));
const ZONES = upload("zones.geojson", collection(agency("station", THREE.a)));
const rename = (fields) => (folder: Folder) => revise(folder, { "a/fire/1": fields });

it("redoes an import from the last upload, unless that would undo another layer", async () => {
  const hub = await host();
  const pr = hub.open();
  await pr.push(ZONES);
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
  await pr.push(ZONES);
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
  await pr.push(ZONES);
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

it("merges two annexations that conflict in Git, and refreshes around an upload that is still waiting", async () => {
  const hub = await host();
  const [first, second, waiting] = [hub.open(), hub.open(), hub.open()];
  for (const [pr, south] of [
    [first, 1000],
    [second, 7000],
  ] as const) {
    await pr.push(upload("annex.geojson", collection(feature(box(10_000, south, 11_000, south + 1000)))));
    await pr.reply("/transfer --to a");
    expect(pr.statuses(), pr.answer()).toBe("success pending");
  }
  await waiting.push(ZONES);
  await first.merge();
  await hub.run("conflicts.yml");
  expect(second.comments.filter(({ body }) => body.includes("`/refresh`"))).toHaveLength(1);
  await second.reply("/refresh");
  expect(second.statuses(), second.answer()).toBe("success pending");
  await second.merge();
  expect([1500, 5000, 7500].map((y) => whoHas(hub.upstream, "provisioning", 10_500, y))).toEqual(["a", "b", "a"]);

  await waiting.reply("/refresh");
  expect(waiting.answer()).toMatch(/now up to date.*zones.geojson has not been imported/s);
  expect(git(hub.upstream, "diff", "--name-only", "main", waiting.head())).toBe("boundaries/a/zones.geojson");
  await waiting.reply("/import --layer fire");
  expect(git(hub.upstream, "rev-list", "--objects", waiting.head()), waiting.answer()).not.toMatch(/annex|a\/zones/);
});

it("dates a person's edit by the gate's reply, which ends an approval, and imports on top of the edit", async () => {
  const hub = await host();
  const pr = hub.open();
  await pr.push(ZONES);
  await pr.reply("/import --layer fire");
  await pr.push((folder) =>
    folder.edit("boundaries/b/psap/1.geojson", ({ properties }) =>
      Object.assign(properties, { DsplayName: "By hand" }),
    ),
  );
  await pr.review("a-steward", "COMMENTED", "/agree");
  await pr.review("b-steward");
  expect(pr.statuses(), pr.gateComment()).toBe("failure success");
  await pr.reply(/\/fix .*/.exec(pr.gateComment())[0]);
  expect(pr.statuses(), pr.answer()).toBe("success pending");
  await pr.reply("/import --layer fire --set DsplayName=Again");
  expect(pr.answer()).toContain("on top of it");
  expect(git(hub.upstream, "diff", "main", pr.head())).toMatch(/Again.*By hand/s);
});

it("says what to do when the first job dies, when GitHub refuses the push, and about a submodule", async () => {
  const hub = await host();
  const pr = hub.open();
  await pr.push(rename({ DsplayName: "New" }));
  const head = pr.head();
  hub.failures.push({ route: /GET \/pulls$/, status: 403, times: 1 });
  expect(await pr.reply("/fmt")).toContain("403");
  expect(pr.answer()).toMatch(/could not finish.*Send your reply again/);

  commit(hub.upstream);
  const refusal = "refusing to allow a GitHub App to create or update workflow without `workflows` permission";
  const hook = hub.upstream.write(".git/hooks/pre-receive", `#!/bin/sh\necho '${refusal}'\nexit 1\n`);
  chmodSync(hook, 0o755);
  await pr.reply("/refresh");
  expect([pr.head(), pr.answer()]).toEqual([head, expect.stringContaining("Choose Update branch")]);
  hub.upstream.remove(".git/hooks/pre-receive");

  await pr.push((folder) => {
    mkdirSync(folder.path("boundaries/a/export.zip"));
    git(folder, "update-index", "--add", "--cacheinfo", `160000,${head},boundaries/a/export.zip`);
  });
  expect([pr.statuses(), pr.answer()]).toEqual(["failure failure", expect.stringContaining("not a plain file")]);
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

it("holds /attest for the provider's own word, given after it, and refreshes one attestation over another", async () => {
  const hub = await host();
  const [first, second] = [hub.open(), hub.open()];
  await first.push((folder) => folder.write("boundaries/a/README.md", "Reviewed\n"));
  await first.review("a-steward", "COMMENTED", "/agree");
  await first.reply("/attest");
  await first.review("b-steward");
  expect(first.statuses(), first.answer()).toBe("success pending");
  await first.review("a-steward", "COMMENTED", "/agree");
  expect(first.statuses(), first.gateComment()).toBe("success success");

  await second.push((folder) => revise(folder, { "a/fire/1": { DsplayName: "New" } }));
  await second.reply("/attest");
  const attestation = (commit: string) => git(hub.upstream, "show", `${commit}:boundaries/a/attestation.json`);
  const later = attestation(second.head());
  await first.merge();
  await second.reply("/refresh");
  expect(second.statuses(), second.answer()).toBe("success pending");
  expect(attestation(second.head())).toBe(later);
});
