import type { Issue } from './issue.js';
import { shorten } from './shorten.js';

/** The most bytes that one UTF-16 unit takes in JSON, as `\u0000` does. */
const WIDEST = 6;

/** The keys and the punctuation of an issue, with the comma after it. */
const FRAME = '{"path":"","rule":"","params":[],"message":""},'.length;

/** No issue takes more than this. It is found without reading the text, which most reports never need. */
function mostBytes({ path, rule, params, message }: Issue): number {
  let units = path.length + rule.length + message.length;
  for (let index = 0; index < params.length; index++) units += params[index].length + 1;
  return FRAME + units * WIDEST;
}

function bytesOf(issue: Issue): number {
  return new TextEncoder().encode(JSON.stringify(issue)).length + 1;
}

/** A report has an issue, even where the first is too large for it. */
function squeezed({ path, rule, message }: Issue, bytes: number): Issue {
  // A response has the first message twice.
  const share = Math.floor((bytes - FRAME - rule.length) / WIDEST / 3);
  const most = Math.min(1000, Math.max(1, share));
  return { path: shorten(path, most), rule, params: [], message: shorten(message, most) };
}

/** The first of `count` issues that fit in `bytes` as JSON. No more than those and one other is made. */
export function issuesWithin(
  bytes: number,
  count: number,
  issueAt: (index: number) => Issue,
): { issues: Issue[]; isCut: boolean } {
  const issues: Issue[] = [];
  let size = 0;
  let isExact = false;
  for (let index = 0; index < count; index++) {
    const issue = issueAt(index);
    if (!isExact && size + mostBytes(issue) > bytes) {
      isExact = true;
      size = issues.reduce((sum, earlier) => sum + bytesOf(earlier), 0);
    }
    size += isExact ? bytesOf(issue) : mostBytes(issue);
    if (size > bytes) return { issues: index === 0 ? [squeezed(issue, bytes)] : issues, isCut: true };
    issues.push(issue);
  }
  return { issues, isCut: false };
}
