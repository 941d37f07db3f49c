import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { PROJECT } from "../../fixtures/process.js";
import { Folder, repository, whole } from "../../fixtures/repository.js";
import { box } from "../../fixtures/shapes/drawing.js";
import { CRAIG, spawned } from "../../lost/server/client.js";
import { must } from "../data.js";

it("answers the curl commands in the consumer's guide", async () => {
  const [, block] = /```bash\n(.*?)\n```/s.exec(readFileSync(join(PROJECT, "docs", "consumer.md"), "utf8"));
  const [first, ...curl] = block.split("\n");
  expect(first).toBe("ng911 serve --release release --port 8911 &");
  const [folder, release] = [await repository({ craig: whole(box(-20_000, 0, 0, 20_000)) }), new Folder()];
  await must(folder.run("release", "--out", release.root));
  const { url } = await spawned("--release", release.root);
  const script = curl.join("\n").replaceAll("127.0.0.1:8911", new URL(url).host);
  // No proxy variable is passed on.
  const output = execFileSync("sh", ["-ec", script], { env: { PATH: process.env.PATH }, stdio: "pipe" });
  expect(String(output)).toMatch(new RegExp(`"status": "ok".*<uri>${CRAIG}</uri>`, "s"));
});
