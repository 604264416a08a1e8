import type { ErrorBag } from '../base/error-bag.js';
import { getOwn } from '../base/values.js';
import { Catalog } from './catalog.js';
import { PHRASES } from './english.js';
import { builtInTexts } from './locale.js';
import type { MessageOptions } from './options.js';
import { pluralCategory } from './plural.js';
import { fill, toTemplate } from './template.js';

/** The first message, and how many more there are. */
export function summarize(errors: ErrorBag, locale: string, options: MessageOptions = {}): string {
  const message = errors.first() ?? '';
  const more = errors.issues.length - 1;
  if (more < 1) return message;
  const catalog = new Catalog(locale, [options], builtInTexts);
  const count = `${more}${errors.truncated ? '+' : ''}`;
  const values: Readonly<Record<string, string>> = { message, count };
  const word = (text: string): string =>
    fill(
      toTemplate(text, locale, (name) => getOwn(values, name) as string | undefined),
      undefined,
    );
  const category = pluralCategory(count, locale);
  for (const key of category === 'one'
    ? ['summary.one']
    : new Set([`summary.${category}`, 'summary.other'])) {
    const own = catalog.override(key);
    const text = own === undefined ? catalog.translate(key, values) : word(own);
    if (text !== undefined) return text;
  }
  // A language that is not built in gets English, and so English plurals.
  const isOne = pluralCategory(count, builtInTexts(locale) ? locale : 'en') === 'one';
  const key = isOne ? 'summary.one' : 'summary.other';
  return word(catalog.builtIn([key]) ?? PHRASES[key]);
}
