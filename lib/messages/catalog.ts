import type { Segment } from '../base/path.js';
import { PHRASES } from './english.js';
import type { MessageOptions, Translator } from './options.js';
import { type FieldFinder, isFieldKey, isFieldPrefix, isLanguageFile } from './ownership.js';
import { spellingsOf } from './spellings.js';
import { entriesFor, tableOf, type FieldText, type MessageTable } from './table.js';

/** A table, and the part of it that is meant: all of it, or one locale's. */
type Source = readonly [table: MessageTable, prefix: string];

/** The built-in texts of a locale other than English. `lite` has none. */
export type Languages = (locale: string) => Readonly<Record<string, string>> | undefined;

function sourcesOf(tables: readonly MessageTable[], locale: string): Source[] {
  const prefixes = [...spellingsOf(locale).map((spelling) => `${spelling}.`), ''];
  return tables
    .filter(({ size }) => size > 0)
    .flatMap((table) => prefixes.map((prefix): Source => [table, prefix]));
}

/** Where texts are looked up for one locale. Earlier options go before later ones. */
export class Catalog {
  readonly translator: Translator | undefined;
  private readonly messages: readonly Source[];
  private readonly attributes: readonly Source[];

  constructor(
    readonly locale: string,
    layers: readonly MessageOptions[],
    private readonly languages: Languages | undefined,
  ) {
    this.translator = layers.find(({ translator }) => translator)?.translator;
    this.messages = sourcesOf(
      layers.map(({ messages }) => tableOf(messages)),
      locale,
    );
    this.attributes = layers.flatMap(({ attributes, messages }) => [
      ...sourcesOf([tableOf(attributes)], locale),
      // A Laravel language file has its names under `attributes`.
      ...sourcesOf([tableOf(messages)], locale).map(([table, prefix]): Source => [
        table,
        `${prefix}attributes.`,
      ]),
    ]);
  }

  /** The user's messages for a field and any of these keys, in the order in which they apply. */
  overrides(segments: readonly Segment[], keys: readonly string[], fields: FieldFinder): FieldText[] {
    return this.messages.flatMap(([table, prefix]) => {
      const under = (start: string): FieldText[] =>
        keys.flatMap((key) => entriesFor(table, start, segments, `.${key}`));
      const own = isLanguageFile(table, prefix, String(segments[0])) ? [] : under(prefix);
      const custom = under(`${prefix}custom.`);
      const isCustomField = custom.length > 0 && fields('custom') && !isLanguageFile(table, prefix, 'min');
      const general = keys
        .filter((key) => table.has(prefix + key) && !isFieldKey(table, prefix, key, fields))
        .map((key) => ({ text: table.get(prefix + key) as string, rows: [], wildcards: 0 }));
      const entries = [...own, ...(isCustomField ? [] : custom), ...general];
      return entries.length > 0 && isFieldPrefix(table, prefix, fields) ? [] : entries;
    });
  }

  /** The user's names for a field. */
  names(segments: readonly Segment[]): FieldText[] {
    return this.attributes.flatMap(([table, prefix]) => entriesFor(table, prefix, segments, ''));
  }

  /** The user's text under a key that names no field. */
  override(key: string): string | undefined {
    return this.messages.map(([table, prefix]) => table.get(prefix + key)).find((text) => text !== undefined);
  }

  builtIn(keys: readonly string[]): string | undefined {
    const texts = this.languages?.(this.locale);
    return texts && keys.map((key) => texts[key]).find((text) => typeof text === 'string');
  }

  /** The translator's text. Most libraries answer a key they lack with the key itself, which is no text. */
  translate(key: string, values: Readonly<Record<string, string>>): string | undefined {
    const text = this.translator?.(key, values, this.locale);
    const isKey =
      typeof text !== 'string' || text === key || (text.endsWith(`.${key}`) && !text.includes(' '));
    return isKey ? undefined : text;
  }

  phrase(key: keyof typeof PHRASES): string {
    return this.override(key) ?? this.builtIn([key]) ?? PHRASES[key];
  }
}
