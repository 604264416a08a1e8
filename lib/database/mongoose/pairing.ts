import type { mongo } from 'mongoose';
import type { Row, Test } from './question.js';
import type { Search } from './search.js';
import { printOf, valuesAt } from './values.js';

// A `find` gives documents, in their stored spelling, and does not say which value each one matched.

/** The same ICU rules as the server's, as near as `Intl` can be told them. */
function collatorOf({
  locale,
  strength = 3,
  caseLevel,
  numericOrdering,
  alternate,
  maxVariable,
}: mongo.CollationOptions): Intl.Collator {
  const [language, collation] = locale.split('@collation=');
  return new Intl.Collator(language.replaceAll('_', '-'), {
    collation: collation === 'phonebook' ? 'phonebk' : undefined,
    sensitivity:
      strength === 1 ? (caseLevel ? 'case' : 'base') : strength === 2 && !caseLevel ? 'accent' : 'variant',
    numeric: numericOrdering,
    ignorePunctuation: alternate === 'shifted' && maxVariable !== 'space' && strength < 4,
  });
}

/** As `printOf`, where texts that the collation calls equal share the print of one of the rows' texts. */
function collatedPrint(rows: readonly Row[], { collation }: Search): (value: unknown) => string {
  if (!collation || collation.locale === 'simple') return printOf;
  const { compare } = collatorOf(collation);
  const stored = rows.flat().flatMap(({ values }) => values.map((held) => held.stored));
  const texts = stored.filter((value) => typeof value === 'string').sort(compare);
  return (value) => {
    if (typeof value !== 'string') return printOf(value);
    let [low, high] = [0, texts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(texts[middle], value) < 0) low = middle + 1;
      else high = middle;
    }
    return printOf(low < texts.length && compare(texts[low], value) === 0 ? texts[low] : value);
  };
}

/** The rows that these documents match, and whether each document matched one. */
export function pair(
  rows: readonly Row[],
  documents: readonly unknown[],
  search: Search,
): { matched: Set<Row>; isSure: boolean } {
  const collated = collatedPrint(rows, search);
  const print = (path: string, value: unknown): string => (search.isExact(path) ? printOf : collated)(value);
  const printsOf = ({ path, values }: Test): string[] => values.map(({ stored }) => print(path, stored));

  const byFirst = new Map<string, { row: Row; prints: string[][] }[]>();
  for (const row of rows) {
    const prints = row.map(printsOf);
    for (const first of prints[0])
      (byFirst.get(first) ?? byFirst.set(first, []).get(first))?.push({ row, prints });
  }

  const matched = new Set<Row>();
  let isSure = true;
  for (const document of documents) {
    const has = rows[0].map(
      ({ path }) => new Set(valuesAt(document, path).map((value) => print(path, value))),
    );
    const fitting = [...has[0]]
      .flatMap((first) => byFirst.get(first) ?? [])
      .filter(({ row, prints }) =>
        row.every(({ negated }, at) => prints[at].some((one) => has[at].has(one)) !== negated),
      );
    for (const { row } of fitting) matched.add(row);
    isSure &&= fitting.length > 0;
  }
  return { matched, isSure };
}
