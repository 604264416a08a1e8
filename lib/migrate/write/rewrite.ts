import type ts from 'typescript';
import type { BuilderCall, WrittenRule } from '../translate/output.js';
import type { Translation } from '../translate/property.js';
import { removals, type Edit } from './edits.js';
import { Imports } from './imports.js';

/** The longest decorator that is written. A formatter would spread a longer one over many lines. */
const WIDTH = 100;

/** The names and the quotation mark that a file uses. */
type Style = Pick<Imports, 'nameOf' | 'quote'>;

function quoted(text: string, quote: string): string {
  const json = JSON.stringify(text);
  return quote === '"'
    ? json
    : `'${json.slice(1, -1).replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)}'`;
}

/** The code of each item, with neighbouring strings joined by pipes. */
function codesOf(items: readonly WrittenRule[], imports: Style): string[] {
  const joined: WrittenRule[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    if (typeof item === 'string' && typeof last === 'string') joined[joined.length - 1] = `${last}|${item}`;
    else joined.push(item);
  }
  return joined.map((item) => codeOf(item, imports));
}

function codeOf(value: WrittenRule | BuilderCall['args'][number], imports: Style): string {
  if (typeof value === 'string') return quoted(value, imports.quote);
  if ('code' in value) return value.code;
  if ('builder' in value)
    return `${imports.nameOf('Rule')}.${value.builder}(${value.args.map((each) => codeOf(each, imports)).join(', ')})`;
  const codes = codesOf(value, imports);
  return codes.length === 1 ? codes[0] : `[${codes.join(', ')}]`;
}

function decoratorOf({ rules, isTyped }: Translation, imports: Style): string {
  const type = isTyped ? '' : `<${imports.nameOf('FieldRules')}>`;
  return `@${imports.nameOf('Rules')}${type}(${codeOf(rules, imports)})`;
}

/** Whether the rules would be harder to read than the decorators. With a message they must at least be shorter. */
export function isClumsy(translation: Translation): boolean {
  const code = decoratorOf(translation, { nameOf: (name) => name, quote: "'" });
  const before = translation.replaced.map(({ node }) => node.getText().replace(/\s+/g, ' ')).join(' ');
  return code.length > WIDTH || (code.includes('Rule.message(') && code.length > before.length);
}

function decoratorEdits(text: string, translation: Translation, imports: Style): Edit[] {
  const [first, ...others] = translation.replaced.map(({ node }) => ({
    start: node.getStart(),
    end: node.end,
  }));
  return [{ ...first, text: decoratorOf(translation, imports) }, ...removals(text, others)];
}

/** The edits that put a file's translations in place, in order. All else stays byte for byte. */
export function editsFor(source: ts.SourceFile, translations: readonly Translation[]): Edit[] {
  const newline = source.text.includes('\r\n') ? '\r\n' : '\n';
  const imports = new Imports(source, newline);
  const edits = translations.flatMap((translation) => decoratorEdits(source.text, translation, imports));
  const gone = translations.flatMap(({ replaced }) => replaced.map(({ node }) => node));
  return [...edits, ...imports.edits(gone)].sort((one, other) => one.start - other.start);
}
