import { expect, it } from "vitest";
import { ng911, repository, whole } from "../fixtures/repository.js";
import { WEST } from "../fixtures/shapes/drawing.js";

it("names in the manifest the version that --version prints", async () => {
  const folder = await repository({ a: whole(WEST) });
  expect(await folder.run("release")).toMatchObject({ code: 0 });
  const { out } = await ng911("--version");
  expect(out).toMatch(/^\d+\.\d+\.\d+/);
  expect(folder.json("release/manifest.json").toolVersion).toBe(out.trim());
});
