import { EACH, formatPath, type Segment } from '../base/path.js';
import { shorten } from '../base/shorten.js';
import { isUpload } from '../base/upload.js';
import type { FieldRef, RuleContext } from '../definition/context.js';
import { snakeCase } from '../definition/names.js';
import type { Placeholder } from '../definition/rule.js';
import type { Check } from '../plan/node.js';
import type { Catalog } from './catalog.js';
import { holdsFor } from './table.js';
import { fill, joinPieces, toTemplate, type Piece } from './template.js';

export type Text = Piece<RuleContext>;

const ORDINALS = [
  'first',
  'second',
  'third',
  'fourth',
  'fifth',
  'sixth',
  'seventh',
  'eighth',
  'ninth',
  'tenth',
];

/** The dotted path of a field, with its fixed parts joined beforehand. */
export function pathText(segments: readonly Segment[], show = (key: string): string => key): Text {
  let count = 0;
  const pieces = segments.flatMap((segment): Text[] => {
    if (segment !== EACH) return ['.', segment];
    const row = count++;
    return ['.', ({ rows }) => show(`${rows[row] ?? '*'}`)];
  });
  return joinPieces(pieces.slice(1));
}

/** `:index` counts rows from 0 and `:position` from 1; `:second-position` is about the second list of the path. */
function rowText(name: string): Text | undefined {
  const match = /^(?:(\w+)-)?(index|position)$/.exec(name);
  const level = ORDINALS.indexOf(match?.[1] ?? 'first');
  if (match === null || level === -1) return undefined;
  return ({ rows }) => {
    const row = rows.filter((key) => typeof key === 'number')[level];
    return row === undefined ? shorten(`${rows[level] ?? ''}`) : `${row + (match[2] === 'position' ? 1 : 0)}`;
  };
}

/** What a message calls a field: the user's name for it, or else its path in words. */
function nameText(catalog: Catalog, segments: readonly Segment[]): Text {
  if (segments.length === 0) return catalog.phrase('input');
  const plain = segments.includes(EACH)
    ? pathText(segments, shorten)
    : snakeCase(formatPath(segments)).replace(/_+/g, ' ').trim();
  const names = catalog
    .names(segments)
    .map((entry) => ({ entry, text: toTemplate(entry.text, catalog.locale, rowText) }));
  if (names.length === 0) return plain;
  return (context) => fill(names.find(({ entry }) => holdsFor(entry, context.rows))?.text ?? plain, context);
}

/** The value as it was sent. What a list, an object or a file holds is never shown. */
function inputText({ value }: RuleContext): string {
  if (value === undefined || value === null) return 'empty';
  if (value instanceof Date) return String(value.toJSON());
  if (typeof value !== 'object') return shorten(String(value));
  return Array.isArray(value) ? 'array' : isUpload(value) ? 'file' : 'object';
}

function toText(catalog: Catalog, above: readonly Segment[], placeholder: Placeholder): Text {
  if (typeof placeholder === 'string') return placeholder;
  // What depends on the input may quote it.
  if (typeof placeholder === 'function') return (context) => shorten(`${placeholder(context)}`);
  const names = [placeholder].flat().flatMap((ref) => [', ', nameText(catalog, above.concat(ref.segments))]);
  return joinPieces(names.slice(1));
}

/** The placeholders of one check's messages. */
export class Placeholders {
  private readonly texts = new Map<string, Text>();

  constructor(
    private readonly catalog: Catalog,
    { rule, params, texts }: Check,
    /** What the paths of the field and of its references leave out. */
    above: readonly Segment[],
    segments: readonly Segment[],
  ) {
    const options = texts.join(', ');
    this.texts.set('attribute', nameText(catalog, above.concat(segments))).set('input', inputText);
    this.texts.set('values', options).set('options', options);
    const own = rule.placeholders?.(params) ?? {};
    for (const [name, placeholder] of Object.entries(own))
      this.texts.set(name, toText(catalog, above, placeholder));
    const value = this.texts.get('value');
    const other = own.other as FieldRef | undefined;
    if (value !== undefined && other?.segments !== undefined) {
      // Laravel's `values` table words another field's values: `values.payment.cc`.
      const prefix = `values.${formatPath(above.concat(other.segments))}.`;
      this.texts.set(
        'value',
        (context) => catalog.override(prefix + fill(value, context)) ?? fill(value, context),
      );
    }
  }

  template(message: string, locale = this.catalog.locale): Text {
    const colon = (name: string): Text | undefined => this.texts.get(name) ?? rowText(name);
    return toTemplate(message, locale, colon, (name) => (name === 'value' ? inputText : colon(name)));
  }

  /** For a translator, which fills in its own message. */
  values(context: RuleContext): Record<string, string> {
    const rows =
      context.rows.length > 0
        ? ['index', 'position'].map((name) => [name, rowText(name) as Text] as const)
        : [];
    return Object.fromEntries([...this.texts, ...rows].map(([name, text]) => [name, fill(text, context)]));
  }
}
