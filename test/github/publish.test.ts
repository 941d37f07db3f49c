import { expect, it, onTestFinished, vi } from "vitest";
import { commit, git, revise } from "../fixtures/git.js";
import { refuse, standIn } from "../fixtures/github.js";
import { box, WEST } from "../fixtures/ground.js";
import { Folder, repository, whole } from "../fixtures/repository.js";

async function hosted(providers = { a: whole(WEST) }) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse("2127-03-02T12:00:00Z") });
  onTestFinished(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
  });
  const upstream = await repository(providers);
  git(upstream, "init", "--quiet", "--initial-branch=main");
  commit(upstream);
  const state = { releases: [], assets: [], tags: [], beforeClaim: () => {}, failAt: Infinity };
  const draft = (id) => (state.releases[id].draft ? state.releases[id] : refuse(422, "The release is immutable"));
  const { env } = await standIn({
    "GET /releases": () => state.releases,
    "POST /releases": ({ body }) => {
      const id = state.releases.length;
      state.releases.push({ ...body, id, upload_url: `${env.GITHUB_API_URL}/uploads/${id}{?name,label}` });
      return state.releases[id];
    },
    "PATCH /releases/(\\d+)": ({ body, match }) => Object.assign(draft(match), body),
    "GET /releases/(\\d+)/assets": ({ match }) =>
      state.assets.filter(({ release }) => release === draft(match)).map(({ release: _, ...asset }) => asset),
    "DELETE /releases/assets/(\\d+)": ({ match }) => Object.assign(state.assets[match], { release: null }),
    "POST /uploads/(\\d+)": ({ body, query, match }) => {
      const [name, release] = [query.get("name"), draft(match)];
      if (state.assets.some((asset) => asset.release === release && asset.name === name)) refuse(422, "already_exists");
      const fails = state.assets.length === state.failAt;
      state.assets.push({
        id: state.assets.length,
        release,
        name,
        size: body.length,
        state: fails ? "starter" : "uploaded",
      });
      if (fails) refuse(502, "Bad Gateway");
    },
    "POST /git/tags": ({ body }) => ({ sha: String(state.tags.push(body) - 1) }),
    "POST /git/refs": ({ body }) => {
      state.beforeClaim();
      const { tag, message, object } = state.tags[body.sha];
      if (git(upstream, "tag", "--list", tag)) refuse(422, "Reference already exists");
      git(upstream, "tag", "--annotate", "--message", message, tag, object);
    },
  });
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return {
    upstream,
    state,
    releases: () => state.releases.map(({ tag_name, draft }) => `${tag_name}${draft ? " draft" : ""}`),
    async merge(records) {
      await revise(upstream, records);
      return commit(upstream);
    },
    async publish(ref = "main", ...flags: string[]) {
      const runner = new Folder();
      git(runner, "clone", "--quiet", upstream.root, ".");
      git(runner, "checkout", "--quiet", ref);
      return (await runner.run("publish", ...flags)).code;
    },
  };
}

it("replaces a release that was allowed errors once they are cured, in whatever file", async () => {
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
  const when = "2127-04-10T04:00:00Z";
  const hub = await hosted({
    a: {
      provisioning: WEST,
      psap: [
        { geometry: WEST, Expire: when },
        { geometry: WEST, Effective: when },
      ],
    },
  });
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
