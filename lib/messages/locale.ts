import { locales } from './locales/load.cjs';
import type { MessageOptions } from './options.js';
import { spellingsOf } from './spellings.js';
import { tableOf } from './table.js';

const TAG = /^[a-z]{2,3}(?:[-_][a-z\d]{2,8}){0,3}$/i;

/** No browser sends more; past this a header is only work. */
const MAX_HEADER = 512;

/** The built-in texts of a locale, loaded on first use. English has none here: each rule holds its own. */
export function builtInTexts(locale: string): Readonly<Record<string, string>> | undefined {
  const language = spellingsOf(locale).at(-1) as string;
  return Object.hasOwn(locales, language) ? locales[language]() : undefined;
}

function isSpoken(tag: string, { messages, translator, locale }: MessageOptions): boolean {
  const spellings = spellingsOf(tag);
  const language = spellings.at(-1) as string;
  if (translator || language === 'en' || language === locale || Object.hasOwn(locales, language)) return true;
  const keys = [...tableOf(messages).keys()];
  return spellings.some((spelling) => keys.some((key) => key.startsWith(`${spelling}.`)));
}

/** The language that an `Accept-Language` header prefers among those there are messages for. */
export function negotiateLocale(
  header: string | readonly string[] | undefined,
  options: MessageOptions,
): string {
  const fallback = options.locale ?? 'en';
  if (header === undefined) return fallback;
  const wishes = String(header)
    .slice(0, MAX_HEADER)
    .split(',')
    .map((wish) => {
      const [tag, weight] = wish.split(';').map((part) => part.trim());
      return { tag, quality: weight === undefined ? 1 : Number(/^q\s*=\s*([\d.]+)$/i.exec(weight)?.[1]) };
    })
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality);
  const chosen = wishes.find(({ tag }) => tag === '*' || (TAG.test(tag) && isSpoken(tag, options)));
  return chosen === undefined || chosen.tag === '*' ? fallback : chosen.tag;
}
