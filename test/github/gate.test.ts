import { expect, it, onTestFinished, vi } from "vitest";
import { commit, git, redrawn, revise } from "../fixtures/git.js";
import { refuse, standIn } from "../fixtures/github.js";
import { box, EAST, WEST } from "../fixtures/ground.js";
import { Folder, repository, whole } from "../fixtures/repository.js";

const FAR = box(5000, 0, 6000, 1000);
const MOVED = { ...redrawn("a", box(0, 0, 1100, 1000)), ...redrawn("b", box(1100, 0, 2000, 1000)) };

/** A repository on "GitHub", a fork of it with a branch, and a pull request from a's steward. */
async function pullRequest() {
  const upstream = await repository({ a: whole(WEST), b: whole(EAST), c: whole(FAR) });
  git(upstream, "init", "--quiet", "--initial-branch=main");
  commit(upstream);
  const fork = new Folder();
  git(fork, "clone", "--quiet", upstream.root, ".");
  git(fork, "switch", "--quiet", "--create", "change");

  const pull = {
    number: 7,
    user: { login: "A-Steward" },
    head: { sha: "" },
    base: { ref: "main" },
    requested_reviewers: [],
  };
  const others = [1, 2, 3].map((number) => ({
    number,
    head: { sha: String(number).repeat(40) },
    base: { ref: "main" },
  }));
  const forged = { id: 1, user: { login: "stranger" }, body: "<!-- ng911 gate -->" };
  const state = { statuses: {}, reviews: [], comments: [forged, { id: 2, user: null, body: "" }], outsiders: [] };
  const { env, failures } = await standIn({
    "GET /pulls": () => [...others, pull],
    "GET /pulls/7/reviews": () => state.reviews,
    "GET /issues/7/comments": () => state.comments,
    "POST /issues/7/comments": ({ body }) =>
      state.comments.push({ id: 3, user: { login: "github-actions[bot]" }, ...body }),
    "PATCH /issues/comments/(\\d+)": ({ body, match }) => Object.assign(state.comments[match - 1], body),
    "POST /statuses/(\\w+)": ({ body, match }) => {
      if (body.description.length > 140) refuse(422, "description is too long");
      state.statuses[match] = { ...state.statuses[match], [body.context]: body.state };
    },
    "POST /pulls/7/requested_reviewers": ({ body: { reviewers } }) => {
      if (reviewers.some((login) => ["a-steward", ...state.outsiders].includes(login)))
        refuse(422, "not a collaborator");
      pull.requested_reviewers.push(...reviewers.map((login) => ({ login })));
    },
  });
  onTestFinished(() => vi.unstubAllEnvs());

  return {
    ...{ upstream, fork, pull, state, failures },
    comment: () => state.comments[2].body,
    push() {
      pull.head.sha = git(fork, "rev-parse", "HEAD");
      git(upstream, "fetch", "--quiet", "--force", fork.root, "change:refs/pull/7/head");
    },
    async edit(records) {
      await revise(fork, records);
      commit(fork);
      this.push();
    },
    review(login: string, verdict = "APPROVED", body = "") {
      state.reviews.push({
        id: state.reviews.length + 1,
        user: { login },
        state: verdict,
        body,
        commit_id: pull.head.sha,
      });
    },
    /** Runs the job in a fresh checkout of the default branch, and gives "exit code, check, consent". */
    async gate() {
      const runner = new Folder();
      git(runner, "clone", "--quiet", "--no-local", upstream.root, ".");
      const event = {
        workflow_run: { head_sha: pull.head.sha, pull_requests: [] },
        repository: { default_branch: "main" },
      };
      for (const [name, value] of Object.entries({
        ...env,
        GITHUB_EVENT_PATH: new Folder().write("event.json", event),
      }))
        vi.stubEnv(name, value);
      const { code } = await runner.run("gate");
      expect(git(runner, "status", "--porcelain")).toBe("");
      const statuses = state.statuses[pull.head.sha] ?? {};
      return `${code} ${statuses["ng911/check"]} ${statuses["ng911/consent"]}`;
    },
  };
}

it("merges a moved border only with both sides fixed and the neighbour's word on that very change", async () => {
  const pr = await pullRequest();
  await pr.edit(redrawn("a", box(0, 0, 1100, 1000)));
  expect(await pr.gate()).toBe("0 failure pending");
  expect(pr.comment()).toMatch(
    /^## ❌ The check fails with 2 new errors\n\n\*\*Awaiting A County and B County.*error overlap/s,
  );

  await pr.edit(MOVED);
  pr.review("a-steward", "COMMENTED", "/agree");
  expect(await pr.gate()).toBe("0 success pending");
  expect(pr.comment()).toMatch(
    /Awaiting B County\..*99,995 m² moves from b psap 1 to a psap 1.*```geojson.*### Findings/s,
  );
  expect(pr.pull.requested_reviewers).toEqual([{ login: "b-steward" }]);

  pr.review("stranger");
  pr.review("c-steward");
  expect(await pr.gate()).toBe("0 success pending");
  pr.review("B-Steward");
  expect(await pr.gate()).toBe("0 success success");

  await pr.edit({ "a/psap/1": { DsplayName: "Renamed" } });
  expect(await pr.gate()).toBe("0 success pending");
  expect(pr.comment()).toContain("agreed to an earlier version");
  pr.review("a-steward", "COMMENTED", "/agree");
  pr.review("b-steward");
  expect(await pr.gate()).toBe("0 success success");

  await revise(pr.upstream, { "c/psap/1": { DsplayName: "Unrelated" } });
  commit(pr.upstream);
  git(pr.fork, "pull", "--quiet", "--no-rebase", "--no-edit", "origin", "main");
  pr.push();
  expect(await pr.gate()).toBe("0 success success");

  pr.review("b-steward", "CHANGES_REQUESTED");
  expect(await pr.gate()).toBe("0 success failure");
  expect(pr.state.comments.map(({ body }) => body.length > 100)).toEqual([false, false, true]);
});

it("is not fooled when GitHub moves an approval to a later commit", async () => {
  const pr = await pullRequest();
  await pr.edit({ "b/psap/1": { DsplayName: "Seen" } });
  pr.review("b-steward");
  expect(await pr.gate()).toBe("0 success success");
  await pr.edit({ "b/psap/1": { DsplayName: "Unseen" } });
  pr.state.reviews[0].commit_id = pr.pull.head.sha;
  expect(await pr.gate()).toBe("0 success pending");
});

it("leaves nothing green when the API fails, and rides out a passing 5xx", async () => {
  const pr = await pullRequest();
  await pr.edit({ "b/psap/1": { DsplayName: "New" } });
  pr.review("b-steward");
  pr.failures.push({ route: /reviews/, status: 502, times: 1 });
  expect(await pr.gate()).toBe("0 success success");
  pr.failures.push({ route: /reviews/, status: 500, times: 3 });
  expect(await pr.gate()).toBe("2 error error");
  expect(await pr.gate()).toBe("0 success success");
  pr.failures.push({ route: /^GET \/pulls$/, status: 403, times: 1 });
  expect(await pr.gate()).toBe("2 error error");
});

it("says whom GitHub will not let it ask", async () => {
  const pr = await pullRequest();
  pr.state.outsiders.push("b-steward");
  await pr.edit(MOVED);
  expect(await pr.gate()).toBe("0 success pending");
  expect(pr.comment()).toContain("cannot ask b-steward");
});

it("gains a pull request nothing by raising the tolerance or bringing its own profile", async () => {
  const pr = await pullRequest();
  pr.fork.edit("ng911.config.json", (config) =>
    Object.assign(config, { tolerance: { widthMeters: 500 }, profile: "nena-1" }),
  );
  await pr.edit(redrawn("a", box(0, 0, 1100, 1000)));
  expect(await pr.gate()).toBe("0 failure pending");
  expect(pr.comment()).toMatch(/2 new errors.*Coordinators: awaiting.*error overlap/s);
});

it("gains a pull request nothing by making its author the neighbour's approver or a coordinator", async () => {
  const pr = await pullRequest();
  pr.fork.edit("boundaries/b/provider.json", (provider) => Object.assign(provider, { approvers: ["@a-steward"] }));
  pr.fork.edit("ng911.config.json", (config) => config.coordinators.push("@a-steward"));
  await pr.edit(MOVED);
  pr.review("a-steward", "COMMENTED", "/agree");
  expect(await pr.gate()).toBe("0 success pending");
  expect(pr.comment()).toContain("Awaiting B County and Coordinators");
});

it("follows no link, and reads no file outside the pull request", async () => {
  const pr = await pullRequest();
  const outside = new Folder().write("1.geojson", pr.fork.text("boundaries/a/psap/1.geojson"));
  const blob = git(pr.fork, "hash-object", "-w", new Folder().write("target", outside));
  git(pr.fork, "update-index", "--cacheinfo", `120000,${blob},boundaries/a/psap/1.geojson`);
  git(pr.fork, "commit", "--quiet", "--message", "Link");
  pr.push();
  expect(await pr.gate()).toBe("0 failure pending");
  expect(pr.comment()).toContain("links are not followed");

  pr.fork.edit("ng911.config.json", (config) => Object.assign(config, { fccRegistry: outside }));
  await pr.edit({});
  expect(await pr.gate()).toBe("0 failure failure");
  expect(pr.comment()).toContain("does not exist");
});

it("checks the merge result, and fails a conflict", async () => {
  const pr = await pullRequest();
  await pr.edit(redrawn("b", box(1000, 0, 4000, 1000)));
  expect(await pr.gate()).toBe("0 success pending");
  await revise(pr.upstream, redrawn("c", box(3000, 0, 6000, 1000)));
  commit(pr.upstream);
  expect(await pr.gate()).toBe("0 failure pending");
  await revise(pr.upstream, { "b/psap/1": { DsplayName: "Conflicting date" } });
  commit(pr.upstream);
  expect(await pr.gate()).toBe("0 failure failure");
});
