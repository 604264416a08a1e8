const DELIMITERS = [',', ';', '\t', '|'];

/** The number of cells in each row that is not blank. A quote counts only at the start of a cell. */
function rowWidths(text: string, delimiter: string): number[] {
  const widths: number[] = [];
  let width = 0;
  let quoted = false;
  let mayQuote = true;
  for (const char of text) {
    if (quoted) {
      // A doubled quote closes the cell and opens it again.
      quoted = char !== '"';
    } else if (char === '\n' || char === '\r') {
      if (width > 0) widths.push(width);
      width = 0;
      mayQuote = true;
    } else {
      width = (width || 1) + (char === delimiter ? 1 : 0);
      quoted = mayQuote && char === '"';
      mayQuote = quoted || char === delimiter || (mayQuote && char === ' ');
    }
  }
  return width > 0 ? [...widths, width] : widths;
}

/** `Acme Inc.` and `Smith and Sons Ltd.` end in a full stop too, so a sentence needs words without a capital. */
function isSentence(line: string): boolean {
  if (!/[.!?。！？]$/.test(line) || /\t|[,;|]\S/.test(line)) return false;
  const plainWords = line.match(/ [\p{Ll}\p{Lo}]/gu)?.length ?? 0;
  return plainWords > 1 || / \p{Ll}+.$|[，、]/u.test(line);
}

/** Whether at least two rows, and half of all, have the same number of cells. */
function isMostlyEven(widths: readonly number[]): boolean {
  const counts = new Map<number, number>();
  for (const width of widths) if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  return Math.max(0, ...counts.values()) >= Math.max(2, widths.length / 2);
}

/**
 * Sentences have commas too, and cells can be sentences. So prose is told by how it opens: with a statement,
 * a greeting or a heading, where a table names its columns, which a survey does with questions.
 */
function isProse(text: string, grids: readonly number[][], isEven: boolean): boolean {
  const all = text.trim().split(/\r\n|\r|\n/);
  const lines = all.map((line) => line.trim()).filter((line) => line !== '');
  if (lines.length === 0) return true;
  const sentences = lines.filter(isSentence).length;
  const states = isSentence(lines[0]) && !/[?？]$/.test(lines[0]);
  if (isEven) return states && sentences === lines.length;
  if (states) return sentences * 2 >= lines.length || !grids.some(isMostlyEven);
  const isHeading = /^#|[,:]$/.test(lines[0]) || all[1]?.trim() === '';
  const isLetter = /^[^,;|\t]+,$/.test(lines[0]);
  return (
    isHeading && sentences > 0 && (isLetter || (sentences * 2 >= lines.length && !grids.some(isMostlyEven)))
  );
}

/**
 * Whether a text is a table: rows of equal width, split by `tabs` or into other `columns`, or a `loose`
 * one that could as well be plain text, with one column, one cell or uneven rows.
 */
export function tableOf(head: string, whole: boolean): 'columns' | 'tabs' | 'loose' | undefined {
  // Excel reads a first line of `sep=;` as the name of the delimiter.
  if (/^"?sep=."?[\r\n]/i.test(head)) return 'columns';
  // An object opens JSON, whole or not. A GUID in braces opens a row.
  if (/^\s*(?:\[\s*)?\{(?![\w-]+\})/.test(head)) return undefined;
  const grids = DELIMITERS.map((delimiter) => {
    const widths = rowWidths(head, delimiter);
    return whole || widths.length === 1 ? widths : widths.slice(0, -1);
  });
  const even = grids.findIndex((widths) => widths[0] > 1 && widths.every((width) => width === widths[0]));
  if (isProse(head, grids, even >= 0)) return undefined;
  if (even < 0) return 'loose';
  return DELIMITERS[even] === '\t' ? 'tabs' : 'columns';
}
