import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { Folder, repository, whole } from "../../fixtures/repository.js";
import { WEST } from "../../fixtures/shapes/drawing.js";

it("starts a repository with three steps for each reader, and links that need no address", async () => {
  const folder = new Folder();
  const { code, err } = await folder.run(
    "init",
    ".",
    "--profile",
    "virginia",
    "--state",
    "DE",
    "--coordinator",
    "@coordinator",
  );
  expect(code, err).toBe(0);
  const readme = folder.text("README.md");
  expect(readme).toMatch(/^# 911 service boundaries: Delaware\n/);
  expect(readme.match(/^\d\./gm)?.join("")).toBe("1.2.3.".repeat(3));
  const links = [...readme.matchAll(/\]\((.*?)\)/g)].map(([, link]) => link);
  expect(links).toContain("../../releases/latest");
  expect(links.filter((link) => !link.startsWith("../../") && !existsSync(folder.path(link)))).toEqual([]);
});

it("adds the README to an existing repository, and keeps it once it is edited", async () => {
  const folder = await repository({ a: whole(WEST) });
  expect((await folder.run("workflows")).out).toMatch(/^README\.md$/m);
  const edited = `${folder.text("README.md")}\nOur own words.\n`;
  folder.write("README.md", edited);
  await folder.run("workflows");
  expect(folder.text("README.md")).toBe(edited);
});

it.each(["readme.txt", "docs/README.md"])("does not hide %s", async (path) => {
  const folder = await repository({ a: whole(WEST) });
  folder.write(path, "Our own words.");
  expect((await folder.run("workflows")).code).toBe(0);
  expect(existsSync(folder.path("README.md"))).toBe(false);
});
