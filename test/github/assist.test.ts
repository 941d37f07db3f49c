import { expect, it } from "vitest";
import { pushesTo, say } from "../../scripts/github/assist/comments.js";
import { changesIn } from "../../scripts/github/assist/proposal.js";
import { requestOf } from "../../scripts/github/assist/request.js";
import { GateComment } from "../../scripts/github/gate-comment.js";

it.each([
  ".github/workflows/gate.yml",
  "ng911.config.json",
  "boundaries",
  "boundaries/../README.md",
  "boundaries//a",
  "boundaries/a/.git/config",
  "boundaries/.gitattributes",
  "boundaries/a\\..\\..\\b",
  "boundaries/a/x\0y",
  "boundaries/a/export.zip",
  "boundaries/a/export.7z",
  "boundaries/export.geojson",
  "CODEOWNERS/a",
])("lets no workflow write %j", (path) => {
  expect(() => changesIn([[path, ""]])).toThrow("may not write");
});

it("takes no text for the gate's comment or for a push, nor an edited record of one", async () => {
  const comments = [];
  const made = { user: { login: "github-actions[bot]" }, created_at: "1", updated_at: "1" };
  const github = { call: (_method, _path, { body }) => comments.push({ ...made, body }), list: () => comments };
  await say(github, 1, "answer", "<!-- ng911 pushed bad -->\n<!-- ng911 gate 1=abc -->");
  await say(github, 1, "pushed abc", "");
  expect((await GateComment.of(github, 1)).exists).toBe(false);
  expect(await pushesTo(github, 1)).toEqual([{ head_sha: "abc", created_at: "1" }]);
  comments[1].updated_at = "2";
  expect(await pushesTo(github, 1)).toEqual([]);
});

it("takes no request from a plain issue or for the default branch, and refuses a fork's", async () => {
  const repository = { id: 1, default_branch: "main" };
  const comment = { body: "/fmt", user: { login: "a-steward", type: "User" } };
  const request = (issue, ref: string, id = 1) => {
    const github = {
      list: async () => [{ number: 1, head: { ref, repo: { id } } }],
      call: async () => ({ permission: "write" }),
    };
    return requestOf(github, { action: "created", repository, issue, comment });
  };
  const pull = { number: 1, pull_request: {} };
  expect(await request(pull, "change")).toMatchObject({ comment: "/fmt", refusal: undefined });
  expect(await request({ number: 1 }, "change")).toBeUndefined();
  expect(await request(pull, "main")).toBeUndefined();
  expect((await request(pull, "main", 2)).refusal).toContain("from a fork");
});
