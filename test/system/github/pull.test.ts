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

it("reads a private service, lets a person decline, and closes its pull request when the source goes back", async () => {
  const folder = await state(THREE);
  const features = districts();
  const service = await arcgis(layer("Fire", features));
  await done(
    folder,
    "import",
    service.url,
    "--provider",
    "a",
    "--layer",
    "fire",
    "--map",
    "DsplayName=STATION",
    "--replace",
  );
  const hub = await hostActions(folder);
  service.tamper = ({ url, request }) =>
    `${url} ${request.rawHeaders}`.includes("secret") ? undefined : { error: { code: 499, message: "Token Required" } };
  expect(await hub.run("pull.yml")).toContain("NG911_ARCGIS_TOKEN");
  hub.secrets.NG911_ARCGIS_TOKEN = `${service.host}=secret`;
  const statesAfter = async (name: string) => {
    features[0].attributes.STATION = name;
    expect(await hub.run("pull.yml")).toBe("");
    return hub.pulls.map((pr) => pr.state).join(" ");
  };

  expect(await statesAfter("Renamed")).toBe("open");
  expect(JSON.stringify(hub.pulls[0].comments) + git(folder, "log", "--all", "--patch")).not.toContain("secret");
  expect(await statesAfter("Station 1")).toBe("closed");
  expect(hub.pulls[0].answer()).toContain("matches the default branch");
  expect(await statesAfter("Renamed")).toBe("closed open");

  hub.pulls[1].state = "closed";
  git(folder, "branch", "--delete", "--force", "ng911/pull/a");
  expect(await statesAfter("Renamed")).toBe("closed closed");
  expect(await statesAfter("Renamed again")).toBe("closed closed open");
});
