import { type GitHub, ifNotFound } from "./api.js";

const SCHEDULED = ["/actions/workflows/schedule.yml", "/actions/workflows/pull.yml"];

/** Turns the scheduled workflows back on if GitHub turned them off after 60 idle days, but not if a person did. */
export async function resumeSchedule(github: GitHub): Promise<void> {
  for (const workflow of SCHEDULED) {
    const found = await github.call<{ state: string }>("GET", workflow).catch(ifNotFound(undefined));
    if (found?.state === "disabled_inactivity") await github.call("PUT", `${workflow}/enable`);
  }
}
