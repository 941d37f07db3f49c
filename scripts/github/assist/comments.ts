// The workflows' comments, other than the gate's. Each starts with a mark that says what it is about, and no text
// inside one can make a mark, whether of this kind or the gate's.

import type { GitHub } from "../api.js";

export const BOT = "github-actions[bot]";
const MAX_LENGTH = 65_000;

interface Comment {
  body: string;
  user: { login: string } | null;
  created_at: string;
  updated_at: string;
}

/** `topic` is our own words and IDs, never a user's text. */
export async function say(github: GitHub, pull: number, topic: string, text: string): Promise<void> {
  const body = `<!-- ng911 ${topic} -->\n${text.slice(0, MAX_LENGTH).replaceAll("<!--", "<!\u200b--")}`;
  await github.call("POST", `/issues/${pull}/comments`, { body }, true);
}

export async function sayOnce(github: GitHub, pull: number, topic: string, text: string): Promise<void> {
  if (!(await hasSaid(github, pull, topic))) await say(github, pull, topic, text);
}

export async function hasSaid(github: GitHub, pull: number, topic: string): Promise<boolean> {
  return (await said(github, pull)).some((comment) => comment.topic === topic);
}

/** The commits that a workflow pushed, each with a time at which it was the head. An edited comment proves nothing. */
export async function pushesTo(github: GitHub, pull: number): Promise<{ head_sha: string; created_at: string }[]> {
  return (await said(github, pull)).flatMap(({ topic, created_at, updated_at }) =>
    topic.startsWith("pushed ") && created_at === updated_at ? { head_sha: topic.split(" ")[1], created_at } : [],
  );
}

async function said(github: GitHub, pull: number): Promise<(Comment & { topic: string })[]> {
  return (await github.list<Comment>(`/issues/${pull}/comments`)).flatMap((comment) => {
    const topic = comment.user?.login === BOT && /^<!-- ng911 ([\w ]+) -->\n/.exec(comment.body)?.[1];
    return topic ? { ...comment, topic } : [];
  });
}
