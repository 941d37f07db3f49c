import { expect, inject, it, onTestFinished, vi } from "vitest";
import * as editions from "../../scripts/release/gis-editions.js";
import { commit, git, revise } from "../fixtures/git.js";
import { refuse, standIn, workflow } from "../fixtures/github/stand-in.js";
import { Folder, repository, whole } from "../fixtures/repository.js";
import { box, WEST } from "../fixtures/shapes/drawing.js";

/**
 * These tests are about tags and uploads, and GDAL takes a second over each of their many releases. `npm test` therefore
 * leaves it out. The system tests run this file again, with GDAL's files in every test.
 */
function withoutGdal() {
  for (const edition of ["geodatabaseEdition", "nenaEdition", "shapefileEdition"] as const) {
    const spy = vi
      .spyOn(editions, edition)
      .mockImplementation(async ({ tag }) => [`${edition}_${tag}.zip`, Buffer.of(0)]);
    onTestFinished(() => spy.mockRestore());
  }
}

async function hosted(providers = { a: whole(WEST) }, { immutable = true } = {}) {
  if (!inject("system")) withoutGdal();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse("2127-03-02T12:00:00Z") });
  onTestFinished(() => vi.useRealTimers());
  const upstream = await repository(providers);
  git(upstream, "init", "--quiet", "--initial-branch=main");
  commit(upstream);
  const state = {
    releases: [],
    assets: [],
    locked: [],
    beforeClaim: () => {},
    failAt: Infinity,
    schedule: "active",
    enabled: [],
  };
  let lastId = 0;
  const byId = (id: string) => state.releases.find((release) => release.id === Number(id));
  const remove = (release) => state.releases.splice(state.releases.indexOf(release), 1);
  const { url, failures } = await standIn(workflow("release.yml").jobs.release.permissions, {
    "GET /actions/workflows/{workflow_id}": ({ workflow_id }) => ({
      name: workflow(workflow_id).name,
      state: state.schedule,
    }),
    "PUT /actions/workflows/{workflow_id}/enable": ({ workflow_id }) => {
      state.enabled.push(workflow_id);
    },
    "GET /releases": () => state.releases.toReversed(),
    "POST /releases": ({ body }) => {
      const id = ++lastId;
      state.releases.push({ ...body, id, upload_url: `${url}/releases/${id}/assets{?name,label}` });
      return byId(id);
    },
    "PATCH /releases/{release_id}": ({ release_id, body }) => {
      expect([git(upstream, "tag", "--list", body.tag_name), state.locked.includes(body.tag_name)]).toEqual([
        body.tag_name,
        false,
      ]);
      if (immutable) state.locked.push(body.tag_name);
      return Object.assign(byId(release_id), body);
    },
    "DELETE /releases/{release_id}": ({ release_id }) => {
      expect(byId(release_id) ?? refuse(404, "Not Found")).toMatchObject({ draft: true });
      remove(byId(release_id));
    },
    "GET /releases/{release_id}/assets": ({ release_id }) =>
      state.assets.filter(({ release }) => release === byId(release_id)).map(({ release: _, ...asset }) => asset),
    "DELETE /releases/assets/{asset_id}": ({ asset_id }) => {
      state.assets[asset_id].release = null;
    },
    "POST /releases/{release_id}/assets": ({ body, query, release_id }) => {
      const [name, release] = [query.get("name"), byId(release_id)];
      if (!release.draft) refuse(422, "Cannot upload assets to an immutable release");
      if (state.assets.some((asset) => asset.release === release && asset.name === name)) refuse(422, "already_exists");
      const id = state.assets.length;
      const asset = { id, name, size: body.length, state: id === state.failAt ? "open" : "uploaded" };
      state.assets.push({ ...asset, release });
      if (id + 1 === state.failAt) failures.push({ route: /^POST .*assets$/, status: 502, times: 1, late: true });
      return asset;
    },
    "POST /git/tags": ({ body: { tag, message, object } }) => {
      const text = `object ${object}\ntype commit\ntag ${tag}\ntagger Placeholder <placeholder@example.invalid> 0 +0000\n\n${message}`;
      return { sha: git(upstream, "hash-object", "-w", "-t", "tag", new Folder().write("tag", text)) };
    },
    "POST /git/refs": ({ body: { ref, sha } }) => {
      state.beforeClaim();
      if (git(upstream, "for-each-ref", ref)) refuse(422, "Reference already exists");
      if (state.locked.includes(ref.replace("refs/tags/", "")))
        refuse(422, "Cannot create ref due to creations being restricted.");
      git(upstream, "update-ref", ref, sha);
      return { ref, object: { sha } };
    },
  });
  async function run(ref = "main", ...flags: string[]) {
    const runner = new Folder();
    git(runner, "clone", "--quiet", upstream.root, ".");
    git(runner, "checkout", "--quiet", ref);
    return runner.run("publish", ...flags);
  }
  return {
    upstream,
    state,
    failures,
    run,
    publish: async (...args: string[]) => (await run(...args)).code,
    releases: () => state.releases.map(({ tag_name, draft }) => `${tag_name}${draft ? " draft" : ""}`),
    async merge(records) {
      await revise(upstream, records);
      return commit(upstream);
    },
    withdraw(how: string) {
      const release = state.releases.at(-1);
      if (how.includes("draft")) release.draft = true;
      else remove(release);
      if (how.includes("tag")) git(upstream, "tag", "--delete", release.tag_name);
    },
  };
}

const HANDOVER = "2127-04-10T04:00:00Z";
const SCHEDULED = {
  a: {
    provisioning: WEST,
    psap: [
      { geometry: WEST, Expire: HANDOVER },
      { geometry: WEST, Effective: HANDOVER },
    ],
  },
};

it("replaces a release that was allowed errors once they are fixed, in whatever file", async () => {
  const hub = await hosted();
  const owners = hub.upstream.snapshot().CODEOWNERS;
  hub.upstream.write("CODEOWNERS", "");
  commit(hub.upstream);
  await hub.publish("main", "--allow-errors");
  hub.upstream.write("CODEOWNERS", owners);
  commit(hub.upstream);
  expect([await hub.publish(), hub.state.releases.map(({ name }) => name.includes("errors allowed"))]).toEqual([
    0,
    [true, false],
  ]);
});

it("publishes when the data changes or a date passes, and not otherwise", async () => {
  const hub = await hosted(SCHEDULED);
  const first = git(hub.upstream, "rev-parse", "HEAD");
  expect([await hub.publish(), await hub.publish()]).toEqual([0, 0]);
  hub.upstream.write("README.md", "No data here");
  commit(hub.upstream);
  await hub.publish();
  expect(hub.state.releases).toMatchObject([
    { tag_name: "212703", draft: false, prerelease: true, name: expect.stringContaining("not for call routing") },
  ]);

  await hub.merge({ "a/psap/1": { DsplayName: "New" } });
  await hub.publish();
  await hub.publish(first);
  vi.setSystemTime("2127-04-10T03:59:00Z");
  await hub.publish();
  expect(hub.releases()).toEqual(["212703", "212703.2"]);
  vi.setSystemTime("2127-04-10T04:17:00Z");
  await hub.publish();
  expect(hub.state.releases[2]).toMatchObject({
    tag_name: "212704",
    body: expect.stringContaining("1 removed and 1 added"),
  });
  expect(git(hub.upstream, "rev-parse", "212703^{commit}")).toBe(first);
});

it("finishes a release whose upload failed halfway, even next month and after another merge", async () => {
  const hub = await hosted();
  hub.state.failAt = 5;
  expect([await hub.publish(), hub.releases()]).toEqual([2, ["212703 draft"]]);
  vi.setSystemTime("2127-04-01T12:00:00Z");
  await hub.merge({ "a/psap/1": { DsplayName: "New" } });
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703", "212704"]]);
  const [first, second] = hub.state.releases.map((each) => hub.state.assets.filter(({ release }) => release === each));
  expect(first.map(({ name, state }) => `${name.replace("212703", "212704")} ${state}`)).toEqual(
    second.map(({ name }) => `${name} uploaded`),
  );
});

it("takes the next tag when another run has just taken this one", async () => {
  const hub = await hosted();
  const earlier = git(hub.upstream, "rev-parse", "HEAD");
  await hub.merge({ "a/psap/1": { DsplayName: "New" } });
  hub.state.beforeClaim = () => {
    git(hub.upstream, "tag", "212703", earlier);
    hub.state.beforeClaim = () => {};
  };
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703.2"]]);
  expect(git(hub.upstream, "rev-parse", "212703")).toBe(earlier);
});

it("takes no tag for data with errors, unless told to", async () => {
  const hub = await hosted({ a: { provisioning: WEST, psap: box(0, 0, 500, 500) } });
  expect([await hub.publish(), git(hub.upstream, "tag")]).toEqual([1, ""]);
  expect([await hub.publish("main", "--allow-errors"), hub.releases()]).toEqual([0, ["212703"]]);
});

it.each([
  ["deleted", true],
  ["deleted with its tag", true],
  ["made a draft", false],
])("leaves a release that was %s withdrawn, and gives its correction the next tag", async (how, immutable) => {
  const hub = await hosted(undefined, { immutable });
  await hub.publish();
  await hub.merge({ "a/psap/1": { DsplayName: "Wrong" } });
  await hub.publish();
  hub.withdraw(how);
  const left = hub.releases();
  hub.upstream.write("README.md", "No correction");
  commit(hub.upstream);
  expect(await hub.run()).toMatchObject({ code: 0, out: expect.stringContaining("212703.2 was withdrawn") });
  expect(hub.releases()).toEqual(left);

  await hub.merge({ "a/psap/1": { DsplayName: "Right" } });
  expect([await hub.publish(), await hub.publish(), hub.releases()]).toEqual([0, 0, [...left, "212703.3"]]);
  const { body } = hub.state.releases.at(-1);
  expect(body).toMatch(/Records since 212703: 1 modified.*replaces 212703.2, now withdrawn/s);

  // Anyone can build the same release again from its tag.
  await hub.upstream.run("release");
  expect(hub.upstream.text("release/RELEASE_NOTES_212703.3.md")).toBe(body);
  expect(hub.upstream.json("release/manifest.json")).toMatchObject({ previous: "212703", replaces: ["212703.2"] });
});

it("takes no new coordinator or exceptions file for the correction of a withdrawn release, but a setting", async () => {
  const hub = await hosted();
  await hub.publish();
  hub.withdraw("deleted");
  hub.upstream.edit("ng911.config.json", ({ coordinators }) => coordinators.push("@second"));
  hub.upstream.write("boundaries/a/exceptions.json", []);
  await hub.upstream.run("fmt");
  commit(hub.upstream);
  expect([await hub.publish(), hub.releases()]).toEqual([0, []]);
  hub.upstream.edit("ng911.config.json", (config) => Object.assign(config, { metadata: { credits: "Corrected" } }));
  commit(hub.upstream);
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703.2"]]);
});

it("fails, rather than release withdrawn data because a date has passed, until it is told to reissue", async () => {
  const hub = await hosted(SCHEDULED);
  await hub.publish();
  expect([await hub.publish("main", "--reissue"), hub.releases()]).toEqual([0, ["212703"]]);
  hub.withdraw("deleted");
  vi.setSystemTime("2127-04-10T04:17:00Z");
  expect(await hub.run()).toMatchObject({ code: 2, err: expect.stringMatching(/withdrawn.*reissue/s) });
  expect([await hub.publish("main", "--reissue"), hub.releases()]).toEqual([0, ["212704"]]);
});

it("remembers a withdrawn tag that an earlier version made, and is not held up if it cannot", async () => {
  const hub = await hosted();
  git(hub.upstream, "tag", "--annotate", "--message", "Release 212703\n\nAt: 2127-03-01T00:00:00Z\n", "212703");
  hub.failures.push({ route: /git\/refs/, status: 403, times: 1 });
  expect(await hub.run()).toMatchObject({ code: 0, err: expect.stringContaining("Could not keep a copy") });
  await hub.publish();
  git(hub.upstream, "tag", "--delete", "212703");
  expect([await hub.publish(), hub.releases()]).toEqual([0, []]);
});

it("passes over a tag that an immutable release once held, of which nothing is left", async () => {
  const hub = await hosted();
  hub.state.locked.push("212703");
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703.2"]]);
});

it("takes the next tag when GitHub tells of an immutable release only at the last step", async () => {
  const hub = await hosted();
  hub.failures.push({ route: /^PATCH/, status: 422, times: 1, message: "tag_name was used by an immutable release" });
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703.2"]]);
});

it("gives up, with GitHub's reason and no draft left, when every tag is refused", async () => {
  const hub = await hosted();
  hub.state.beforeClaim = () => refuse(422, "Repository rule violations found");
  expect(await hub.run()).toMatchObject({ code: 2, err: expect.stringMatching(/rule violations.*ruleset/s) });
  expect(hub.releases()).toEqual([]);
});

it.each([
  ["making the draft", { route: /^POST \/releases$/ }],
  ["the reply about the draft", { route: /^POST \/releases$/, late: true }],
  ["making the tag", { route: /git\/refs/ }],
  ["the reply about the tag", { route: /git\/refs/, late: true }],
  ["publishing", { route: /^PATCH/ }],
])("does not take a run that failed at %s for a withdrawal", async (_, failure) => {
  const hub = await hosted();
  hub.failures.push({ ...failure, status: 403, times: 1 });
  expect([await hub.publish(), await hub.publish(), hub.releases()]).toEqual([2, 0, ["212703"]]);
});

it("knows its own tag when the reply is lost and it asks again", async () => {
  const hub = await hosted();
  hub.failures.push({ route: /git\/refs/, status: 502, times: 1, late: true });
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703"]]);
});

it("puts the next release in the place of an unfinished one that no longer passes", async () => {
  const hub = await hosted({ a: { provisioning: WEST, psap: box(0, 0, 500, 500) } });
  const [at, sha] = ["2127-03-01T00:00:00Z", git(hub.upstream, "rev-parse", "HEAD")];
  git(hub.upstream, "tag", "--annotate", "--message", `At: ${at}`, "212703");
  hub.state.releases.push({ id: 99, tag_name: "212703", draft: true, body: `<!-- ng911 unfinished ${sha} ${at} -->` });
  expect(await hub.publish()).toBe(1);
  await hub.merge({ "a/psap/1": WEST });
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703.2"]]);
});

it("releases a merge after 60 idle days, and turns the schedule back on unless a person turned it off", async () => {
  expect(Object.keys(workflow("release.yml").on)).toEqual(["push", "workflow_run", "workflow_dispatch"]);
  const hub = await hosted();
  hub.state.schedule = "disabled_inactivity";
  hub.failures.push({ route: /enable/, status: 403, times: 1 });
  expect(await hub.run()).toMatchObject({ out: "Published 212703.\n", err: expect.stringContaining("Schedule") });
  await hub.publish();
  expect(hub.state.enabled.splice(0)).toEqual(["schedule.yml", "pull.yml"]);
  hub.state.schedule = "disabled_manually";
  await hub.publish();
  expect(hub.state.enabled).toEqual([]);
});

it("publishes unchanged data when the last release is six months old, unless that was withdrawn", async () => {
  const hub = await hosted();
  await hub.publish();
  vi.setSystemTime("2127-09-02T11:00:00Z");
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703"]]);
  vi.setSystemTime("2127-09-02T12:17:00Z");
  expect([await hub.publish(), hub.releases()]).toEqual([0, ["212703", "212709"]]);
  hub.withdraw("deleted");
  vi.setSystemTime("2128-03-03T12:00:00Z");
  expect(await hub.run()).toMatchObject({ code: 2, err: expect.stringMatching(/6 months old.*reissue/s) });
});

it("publishes a handover in spite of a lapsed exception, but only while a release that had the error stands", async () => {
  const hub = await hosted({
    ...SCHEDULED,
    b: { provisioning: box(1000, 0, 2000, 1000), psap: box(1000, 0, 2000, 900) },
  });
  const [{ id }] = await hub.upstream.findings("gap");
  await hub.upstream.run("except", id, "--reason", "Surveying", "--until", "2127-03-15");
  commit(hub.upstream);
  await hub.publish();
  await hub.merge({ "b/psap/1": { DsplayName: "New" } });
  await hub.publish("main", "--allow-errors");
  vi.setSystemTime("2127-04-10T04:17:00Z");
  hub.state.releases[0].draft = true;
  expect(await hub.publish()).toBe(1);
  hub.state.releases[0].draft = false;
  const shallow = new Folder();
  git(shallow, "clone", "--quiet", "--depth", "1", "--no-local", hub.upstream.root, ".");
  expect(await shallow.run("publish")).toMatchObject({ code: 1, err: expect.stringContaining("fetch-depth: 0") });
  expect([await hub.publish(), hub.state.releases.at(-1).body]).toEqual([
    0,
    expect.stringContaining("2 errors are overdue"),
  ]);
});
