import { applyEdits, lineEnd, lineStart, type Edit } from './edits.js';

// The edits already say what changed, so nothing here has to compare two texts.

const CONTEXT = 3;

/** Whole lines that are replaced, from the line with this index. */
interface Change {
  readonly at: number;
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function changesOf(text: string, edits: readonly Edit[]): Change[] {
  const blocks: { start: number; end: number; edits: Edit[] }[] = [];
  for (const edit of edits) {
    const start = lineStart(text, edit.start);
    const isWholeLines = edit.start === start && edit.text === '' && text[edit.end - 1] === '\n';
    const end = isWholeLines ? edit.end : lineEnd(text, edit.end);
    const last = blocks.at(-1);
    if (last && start <= last.end) Object.assign(last, { end, edits: [...last.edits, edit] });
    else blocks.push({ start, end, edits: [edit] });
  }
  return blocks.map(({ start, end, edits: own }) => ({
    at: linesOf(text.slice(0, start)).length,
    removed: linesOf(text.slice(start, end)),
    added: linesOf(applyEdits(text.slice(start, end), own, start)),
  }));
}

function marked(mark: string, lines: readonly string[]): string {
  return lines
    .map((line) => mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`))
    .join('');
}

/** A unified diff, as `git apply` and `patch -p1` read it. */
export function unifiedDiff(file: string, text: string, edits: readonly Edit[]): string {
  const lines = linesOf(text);
  const after = ({ at, removed }: Change): number => at + removed.length;
  const hunks: Change[][] = [];
  for (const change of changesOf(text, edits)) {
    const last = hunks.at(-1);
    if (last && change.at - after(last[last.length - 1]) <= 2 * CONTEXT) last.push(change);
    else hunks.push([change]);
  }
  let diff = `--- a/${file}\n+++ b/${file}\n`;
  let shift = 0;
  for (const hunk of hunks) {
    const first = Math.max(0, hunk[0].at - CONTEXT);
    let done = first;
    let growth = 0;
    let body = '';
    for (const change of hunk) {
      body +=
        marked(' ', lines.slice(done, change.at)) + marked('-', change.removed) + marked('+', change.added);
      growth += change.added.length - change.removed.length;
      done = after(change);
    }
    const tail = lines.slice(done, done + CONTEXT);
    const count = done + tail.length - first;
    diff += `@@ -${first + 1},${count} +${first + 1 + shift},${count + growth} @@\n${body}${marked(' ', tail)}`;
    shift += growth;
  }
  return diff;
}
