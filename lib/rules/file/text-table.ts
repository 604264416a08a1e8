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

/** Sentences have commas too. A table's first line, which names its columns, is not one. */
function isProse(text: string): boolean {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const isSentence = (line: string): boolean =>
    /[.!?。]$/.test(line.trimEnd()) && /[ ，]/.test(line) && !/\t|[,;|]\S/.test(line);
  const sentences = lines.filter(isSentence).length;
  return (
    lines.length === 0 || isSentence(lines[0]) || (lines[0].includes(' ') && sentences * 2 >= lines.length)
  );
}

/**
 * Whether a text is a table: rows of equal width, split by `tabs` or into other `columns`, or a `loose`
 * one that could as well be plain text, with one column or with uneven rows.
 */
export function tableOf(head: string, whole: boolean): 'columns' | 'tabs' | 'loose' | undefined {
  // Excel reads a first line of `sep=;` as the name of the delimiter.
  if (/^"?sep=."?[\r\n]/i.test(head)) return 'columns';
  if (/^\s*(?:\[\s*)?\{/.test(head) || isProse(head)) return undefined;
  let loose = false;
  for (const delimiter of DELIMITERS) {
    const widths = rowWidths(head, delimiter);
    if (!whole && widths.length > 1) widths.pop();
    if (widths[0] > 1 && widths.every((width) => width === widths[0]))
      return delimiter === '\t' ? 'tabs' : 'columns';
    loose ||= widths.length > 1;
  }
  return loose ? 'loose' : undefined;
}
