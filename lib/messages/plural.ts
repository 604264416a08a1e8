import { BoundedCache } from '../base/bounded-cache.js';

/** The order in which CLDR lists the forms, and so that of `{plik|pliki|plików}`. */
const CATEGORIES: readonly Intl.LDMLPluralRule[] = ['zero', 'one', 'two', 'few', 'many', 'other'];

interface Plurals {
  readonly rules: Intl.PluralRules;
  readonly categories: readonly Intl.LDMLPluralRule[];
}

/** The locale comes from a header, so a client can name any number of them. */
const byLocale = new BoundedCache<string, Plurals>(64);

function rulesOf(locale: string): Intl.PluralRules {
  try {
    return new Intl.PluralRules([locale.replaceAll('_', '-'), 'en']);
  } catch {
    // A malformed tag may still start with a language.
    return new Intl.PluralRules([/^[a-z]{2,3}(?![a-z])/i.exec(locale)?.[0] ?? 'en', 'en']);
  }
}

function pluralsOf(locale: string): Plurals {
  const rules = rulesOf(locale);
  const { pluralCategories } = rules.resolvedOptions();
  // Chinese has one form, so a message that has several was written in another language.
  if (pluralCategories.length === 1) return pluralsOf('en');
  return { rules, categories: CATEGORIES.filter((category) => pluralCategories.includes(category)) };
}

/** `count` is as a message shows it. A range such as `0-2` goes by its end. */
export function pluralCategory(count: string, locale: string): Intl.LDMLPluralRule {
  return byLocale.obtain(locale, pluralsOf).rules.select(Number(count.replace(/^\d+-/, '')));
}

/** Two forms are the singular and the plural. More are the language's own, and the last stands for the rest. */
export function pluralForm(forms: readonly string[], count: string, locale: string): string {
  const category = pluralCategory(count, locale);
  if (forms.length === 2) return forms[category === 'one' ? 0 : 1];
  return forms[Math.min(byLocale.obtain(locale, pluralsOf).categories.indexOf(category), forms.length - 1)];
}
