import type { ErrorBag } from '../base/error-bag.js';
import { getOwn } from '../base/values.js';
import { Catalog } from './catalog.js';
import type { MessageOptions } from './options.js';
import { fill, toTemplate } from './template.js';

/** The first message, and how many more there are. */
export function summarize(errors: ErrorBag, locale: string, options: MessageOptions = {}): string {
  const message = errors.first() ?? '';
  const more = errors.issues.length - 1;
  if (more < 1) return message;
  const catalog = new Catalog(locale, [options]);
  const key = more === 1 ? 'summary.one' : 'summary.other';
  const values: Readonly<Record<string, string>> = {
    message,
    count: `${more}${errors.truncated ? '+' : ''}`,
  };
  const translated = catalog.override(key) === undefined ? catalog.translate(key, values) : undefined;
  const valueOf = (name: string): string | undefined => getOwn(values, name) as string | undefined;
  return translated ?? fill(toTemplate(catalog.phrase(key), valueOf), undefined);
}
