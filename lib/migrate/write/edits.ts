/** Text that takes the place of a range of a file. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function lineStart(text: string, position: number): number {
  return position === 0 ? 0 : text.lastIndexOf('\n', position - 1) + 1;
}

/** The start of the next line, or the end of the text. */
export function lineEnd(text: string, position: number): number {
  return text.indexOf('\n', position) + 1 || text.length;
}

export function applyEdits(text: string, edits: readonly Edit[], offset = 0): string {
  let result = '';
  let done = 0;
  for (const edit of edits) {
    result += text.slice(done, edit.start - offset) + edit.text;
    done = edit.end - offset;
  }
  return result + text.slice(done);
}

/** Cuts ranges out, each with the space after it, and with its line if nothing else stands there. */
export function removals(text: string, ranges: readonly Omit<Edit, 'text'>[]): Edit[] {
  const joined: { start: number; end: number }[] = [];
  for (const { start, end } of ranges) {
    const last = joined.at(-1);
    if (last && /^[ \t]*$/.test(text.slice(last.end, start))) last.end = end;
    else joined.push({ start, end });
  }
  return joined.map(({ start, end }) => {
    const before = text.slice(lineStart(text, start), start);
    const after = text.slice(end, lineEnd(text, end));
    if (after.trim() !== '') return { start, end: end + after.length - after.trimStart().length, text: '' };
    if (/^[ \t]*$/.test(before)) return { start: start - before.length, end: end + after.length, text: '' };
    return { start: start - (/[ \t]*$/.exec(before)?.[0].length ?? 0), end, text: '' };
  });
}
