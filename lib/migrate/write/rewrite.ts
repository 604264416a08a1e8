import type ts from 'typescript';
import type { Call, Item } from '../translate/output.js';
import type { Translation } from '../translate/property.js';
import { lineStart, removals, type Edit } from './edits.js';
import { Imports } from './imports.js';

/** Past this column, a list of rules has one on each line. */
const WIDTH = 100;

function quoted(text: string, quote: string): string {
  const json = JSON.stringify(text);
  return quote === '"'
    ? json
    : `'${json.slice(1, -1).replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)}'`;
}

/** The code of each item, with neighbouring strings joined by pipes. */
function codesOf(items: readonly Item[], imports: Imports): string[] {
  const joined: Item[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    if (typeof item === 'string' && typeof last === 'string') joined[joined.length - 1] = `${last}|${item}`;
    else joined.push(item);
  }
  return joined.map((item) => codeOf(item, imports));
}

function codeOf(value: Item | Call['args'][number], imports: Imports): string {
  if (typeof value === 'string') return quoted(value, imports.quote);
  if ('code' in value) return value.code;
  if ('builder' in value)
    return `${imports.nameOf('Rule')}.${value.builder}(${value.args.map((each) => codeOf(each, imports)).join(', ')})`;
  const codes = codesOf(value, imports);
  return codes.length === 1 ? codes[0] : `[${codes.join(', ')}]`;
}

function decoratorEdits(
  text: string,
  { replaced, rules, isTyped }: Translation,
  imports: Imports,
  newline: string,
): Edit[] {
  const [first, ...others] = replaced.map(({ node }) => ({ start: node.getStart(), end: node.end }));
  const name = `@${imports.nameOf('Rules')}${isTyped ? '' : `<${imports.nameOf('FieldRules')}>`}`;
  const indent = text.slice(lineStart(text, first.start), first.start);
  const codes = codesOf(rules, imports);
  const oneLine = `${name}(${codeOf(rules, imports)})`;
  const isBroken = codes.length > 1 && indent.trim() === '' && indent.length + oneLine.length > WIDTH;
  const step = indent.startsWith('\t') ? '\t' : ' '.repeat(indent.length === 4 ? 4 : 2);
  const lines = [`${name}([`, ...codes.map((code) => `${step}${code},`), '])'];
  return [{ ...first, text: isBroken ? lines.join(newline + indent) : oneLine }, ...removals(text, others)];
}

/** The edits that put a file's translations in place, in order. All else stays byte for byte. */
export function editsFor(source: ts.SourceFile, translations: readonly Translation[]): Edit[] {
  const newline = source.text.includes('\r\n') ? '\r\n' : '\n';
  const imports = new Imports(source, newline);
  const edits = translations.flatMap((translation) =>
    decoratorEdits(source.text, translation, imports, newline),
  );
  const gone = translations.flatMap(({ replaced }) => replaced.map(({ node }) => node));
  return [...edits, ...imports.edits(gone)].sort((one, other) => one.start - other.start);
}
