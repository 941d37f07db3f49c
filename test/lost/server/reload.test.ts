import { cpSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, it, onTestFinished, vi } from "vitest";
import { createResponder } from "../../../scripts/lost/responder.js";
import { LiveData } from "../../../scripts/lost/server/live-data.js";
import { workTreeSource } from "../../../scripts/lost/server/sources.js";
import { branched, commit, git, revise } from "../../fixtures/git.js";
import { PROJECT } from "../../fixtures/process.js";
import { Folder, repository } from "../../fixtures/repository.js";
import { CRAIG, findService, PROVIDERS, started, uriAt } from "./client.js";

const NEW = "sip:new@psap.craig.example";
const RECORD = "boundaries/craig/psap/1.geojson";
const reroute = (folder: Folder, ServiceURI = NEW) => revise(folder, { "craig/psap/1": { ServiceURI } });
const healthOf = async (url: string) => (await fetch(new URL("/health", url))).json();
const responderFor = async (dataset) => createResponder(dataset, { source: "lost.example" });

it("takes up an edit of the work tree by itself, and answers every request meanwhile", async () => {
  const folder = await repository(PROVIDERS);
  const { url } = await started({ root: folder.root, pollMilliseconds: 10 });
  const client = async () => {
    const answers = new Set<string>();
    while (!answers.has(NEW)) answers.add(await uriAt(url, 10));
    return [...answers];
  };
  expect(await uriAt(url, 10)).toBe(CRAIG);
  const clients = Promise.all([client(), client()]);
  await reroute(folder);
  expect((await clients).flat().filter((uri) => uri !== CRAIG)).toEqual([NEW, NEW]);
});

it("keeps the old data while the work tree is broken, and says so once", async () => {
  const folder = await branched(PROVIDERS);
  const { url, refresh, log } = await started({ root: folder.root });
  const { serving } = await healthOf(url);
  expect(serving).toMatchObject({ source: "work tree", commit: git(folder, "rev-parse", "HEAD"), records: 4 });
  const whole = folder.text(RECORD);
  folder.write(RECORD, whole.slice(0, 300));
  await refresh();
  await refresh();
  const problem = { message: expect.stringContaining(RECORD) };
  expect(await healthOf(url)).toMatchObject({ status: "stale", serving, problem });
  expect(log.filter((line) => line.includes("refused"))).toEqual([problem.message]);
  expect(await folder.run("serve", "--port", "0")).toMatchObject({ code: 2, err: problem.message });

  folder.write(RECORD, whole.replace(CRAIG, NEW));
  folder.write(".ng911-write/journal", "[]");
  await refresh();
  expect((await healthOf(url)).problem.message).toContain("was cut short");
  expect(await uriAt(url, 10)).toBe(CRAIG);

  folder.remove(".ng911-write");
  // No answer depends on this file.
  folder.write("boundaries/craig/exceptions.json", "{");
  const id = commit(folder);
  await refresh();
  expect(await uriAt(url, 10)).toBe(NEW);
  expect(await healthOf(url)).toEqual({
    status: "ok",
    notice: expect.stringContaining("not a certified"),
    serving: expect.objectContaining({ commit: id }),
  });
});

it("notices a change to a state's own profile", async () => {
  const folder = await repository(PROVIDERS);
  cpSync(`${PROJECT}/schemas/virginia`, folder.path("own"), { recursive: true });
  folder.edit("ng911.config.json", (config) => Object.assign(config, { profile: "own" }));
  const server = await started({ root: folder.root });
  folder.write("own/profile.json", "{");
  await server.refresh();
  expect(server.health().problem.message).toContain("own/profile.json");
});

it("follows a ref, and not the work tree", async () => {
  const folder = await branched(PROVIDERS);
  const { url, refresh, health } = await started({ root: folder.root, ref: "main" });
  await reroute(folder);
  const good = commit(folder);
  await refresh();
  expect(await uriAt(url, 10)).toBe(CRAIG);

  folder.write("ng911.config.json", "{");
  const broken = commit(folder);
  for (const [id, status] of [
    [good, "ok"],
    [broken, "stale"],
    [good, "ok"],
  ]) {
    git(folder, "branch", "--force", "main", id);
    await refresh();
    expect(health()).toMatchObject({ status, serving: { source: "ref", ref: "main", commit: good } });
    expect(await uriAt(url, 10)).toBe(NEW);
  }
  git(folder, "branch", "--delete", "--force", "main");
  await refresh();
  expect([health().problem.message, await uriAt(url, 10)]).toEqual(['--ref "main" is not a commit here', NEW]);
});

it("takes up a release only once it is all copied", async () => {
  const [folder, served, next] = [await repository(PROVIDERS), new Folder(), new Folder()];
  await folder.run("release", "--at", "2026-03-15", "--out", served.root);
  await reroute(folder);
  await folder.run("release", "--at", "2026-04-15", "--out", next.root);
  const { url, refresh, health, log } = await started({ release: served.root });
  // Or a log that is kept in the folder would start one reload after another.
  served.write("serve.log", log.splice(0).join("\n"));
  await refresh();
  expect(log).toEqual([]);

  const copy = (name: string) => cpSync(next.path(name), served.path(name), { recursive: true });
  for (const name of ["SHA256SUMS", "manifest.json"]) {
    copy(name);
    await refresh();
    expect(health()).toMatchObject({ status: "stale", serving: { source: "release", tag: "202603" } });
    expect(await uriAt(url, 10)).toBe(CRAIG);
  }
  copy(".");
  await refresh();
  expect(health()).toMatchObject({ status: "ok", serving: { tag: "202604" } });
  expect(await uriAt(url, 10)).toBe(NEW);
});

it("does not serve what changed while it was read, and later tries again what only failed", async () => {
  const real = await workTreeSource((await repository(PROVIDERS)).root);
  let version = 0;
  const load = vi.fn(real.load);
  const source = { version: async () => String(version), load };
  const data = await LiveData.open(source, responderFor, () => {});
  version++;
  load.mockImplementationOnce(() => real.load(String(++version)));
  await data.refresh();
  expect(data.current.version).toBe("0");

  load.mockRejectedValueOnce(Object.assign(new Error(), { code: "EBUSY" }));
  await data.refresh();
  await data.refresh();
  expect([data.current.version, data.problem.message]).toEqual(["0", "another program has it open"]);
  const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now() + 60_000);
  onTestFinished(() => clock.mockRestore());
  await data.refresh();
  expect([data.current.version, data.problem]).toEqual(["2", undefined]);

  load.mockImplementation(() => real.load(String(++version)));
  await expect(LiveData.open(source, responderFor, () => {})).rejects.toThrow("keeps changing");
});

it("lets go of the data that it has replaced", async () => {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  setFlagsFromString("--no-expose-gc");
  const folder = await repository(PROVIDERS);
  const shapes: WeakRef<object>[] = [];
  const remembering = (dataset) => {
    shapes.push(new WeakRef(dataset.records.find(({ file }) => file === RECORD).shape));
    return responderFor(dataset);
  };
  const data = await LiveData.open(await workTreeSource(folder.root), remembering, () => {});
  for (const uri of [NEW, CRAIG]) {
    expect(data.current.responder.respond(Buffer.from(findService(10)))).toContain("<uri>");
    folder.edit(RECORD, ({ properties }) => Object.assign(properties, { ServiceURI: uri }));
    await data.refresh();
  }
  await setImmediate();
  collectGarbage();
  expect(shapes.map((shape) => shape.deref() !== undefined)).toEqual([false, false, true]);
});
