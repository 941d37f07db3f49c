// Pull requests that fall behind, are edited by hand, or meet a failure, through the workflows' own steps.

import { chmodSync, mkdirSync } from "node:fs";
import { expect, it } from "vitest";
import { agency, state, THREE, whoHas } from "../../fixtures/edits.js";
import { commit, git, revise } from "../../fixtures/git.js";
import { hostActions } from "../../fixtures/github/actions.js";
import { collection, type Folder, feature } from "../../fixtures/repository.js";
import { box } from "../../fixtures/shapes/drawing.js";

const host = async () => hostActions(await state(THREE));
const upload = (name: string, content) => (folder: Folder) => folder.write(`boundaries/a/${name}`, collection(content));
const ZONES = upload("zones.geojson", agency("station", THREE.a));

it("merges two annexations that conflict in Git, and refreshes around an upload that is still waiting", async () => {
  const hub = await host();
  const [first, second, waiting] = [hub.open(), hub.open(), hub.open()];
  for (const [pr, south] of [
    [first, 1000],
    [second, 7000],
  ] as const) {
    await pr.push(upload("annex.geojson", feature(box(10_000, south, 11_000, south + 1000))));
    await pr.reply("/transfer --to a");
    expect(pr.statuses(), pr.answer()).toBe("success pending");
  }
  await waiting.push(ZONES);
  await first.merge();
  expect(second.answer()).toContain("`/refresh`");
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
  await pr.push((folder) => revise(folder, { "a/fire/1": { DsplayName: "New" } }));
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
