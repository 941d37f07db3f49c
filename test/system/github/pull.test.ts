import { expect, it, onTestFinished, vi } from "vitest";
import { arcgis, districts, layer } from "../../fixtures/arcgis.js";
import { done, state, THREE } from "../../fixtures/edits.js";
import { git, revise } from "../../fixtures/git.js";
import { hostActions } from "../../fixtures/github/actions.js";

it("keeps one pull request for a changed service, whatever another server does", async () => {
  const folder = await state(THREE);
  const features = districts(10_000);
  const [dead, live] = [await arcgis(layer("Fire", districts())), await arcgis(layer("Fire", features))];
  for (const [id, { url }] of Object.entries({ a: dead, b: live }))
    await done(folder, "import", url, "--provider", id, "--layer", "fire", "--map", "DsplayName=STATION", "--replace");
  const hub = await hostActions(folder);
  expect([await hub.run("pull.yml"), hub.pulls]).toEqual(["", []]);

  dead.tamper = () => ({ error: { code: 500, message: "Down" } });
  features[0].attributes.STATION = "Renamed";
  hub.mayOpenPulls = false;
  expect(await hub.run("pull.yml")).toMatch(/^error: a: .*\nerror: b: .*Allow GitHub Actions to create/);
  hub.mayOpenPulls = true;
  expect(await hub.run("pull.yml")).toMatch(/^error: a: .*\n$/);
  const [pr] = hub.pulls;
  expect(pr.statuses()).toBe("success pending");
  await pr.review("b-steward");
  expect(pr.statuses(), pr.gateComment()).toBe("success success");

  const head = pr.head();
  vi.setSystemTime(Date.now() + 86_400_000);
  onTestFinished(() => void vi.useRealTimers());
  await hub.run("pull.yml");
  expect(pr.head()).toBe(head);
  vi.useRealTimers();
  features[1].attributes.STATION = "Renamed too";
  await hub.run("pull.yml");
  expect([pr.statuses(), hub.pulls.length]).toEqual(["success pending", 1]);

  await pr.push((clone) => revise(clone, { "b/psap/1": { DsplayName: "By hand" } }));
  features[2].attributes.STATION = "And this";
  await hub.run("pull.yml");
  expect(pr.answer()).toContain("left as it is");
  expect(pr.head()).toBe(git(hub.browser, "rev-parse", "HEAD"));
});
