import { execFileSync } from "node:child_process";

/**
 * Runs Git and waits for it, which simple-git cannot do. simple-git drops every GIT_* variable, such as the GIT_DIR that
 * a hook is given. This must do the same, or the two would see different repositories. `variables` are added after that.
 */
export function runGit(
  root: string,
  args: readonly string[],
  input: string | Uint8Array = "",
  variables: Record<string, string> = {},
): Buffer {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^git_/i.test(name)));
  const env = { ...inherited, ...variables };
  return execFileSync("git", args, { cwd: root, env, input, maxBuffer: Infinity, stdio: "pipe" });
}
