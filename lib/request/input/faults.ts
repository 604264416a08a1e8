import { bracketKeysOf } from '../../base/bracket-keys.js';
import { ErrorBag } from '../../base/error-bag.js';
import { issuesWithin } from '../../base/report-size.js';
import { shorten } from '../../base/shorten.js';
import { isRecord, type Fields } from '../../base/values.js';
import { DEFAULT_LIMITS, reportBytesOf } from '../../runtime/settings.js';
import { asksForInput, type Checker, type Input } from '../rules/checker.js';
import type { Rulebook } from '../rules/rulebook.js';
import { MAX_BRACKETS } from './brackets.js';
import { LOST } from './sent/text.js';

/** What kept an input from being read whole. */
export interface Faults {
  /** No parser has taken the body. Taken for `{}`, it would pass optional rules and be lost in silence. */
  readonly isUnparsed?: boolean;
  /** It has more fields than this, and they cannot all be read. */
  readonly pastLimit?: number;
  /** A replacement character in it may stand for bytes that were lost. */
  readonly isGarbled?: boolean;
}

/** A few are enough to tell the cause, which is the same for all. */
const MAX_PATHS = 20;

/** The paths of the texts that have lost bytes. A key that has lost some counts against the object that holds it. */
function garbledPaths(input: unknown): string[] {
  const paths = new Set<string>();
  const keys: (string | number)[] = [];
  // Middleware may have put there an object that holds itself.
  const seen = new Set<Fields>();
  const search = (value: unknown): void => {
    if (paths.size > MAX_PATHS || keys.length > MAX_BRACKETS) return;
    if (typeof value === 'string' && value.includes(LOST)) paths.add(keys.join('.'));
    else if (Array.isArray(value)) {
      const ids = bracketKeysOf(value);
      value.forEach((item, index) => below(ids?.length === value.length ? ids[index] : index, item));
    } else if (isRecord(value) && !seen.has(value)) {
      seen.add(value);
      const names = Object.keys(value);
      if (names.some((name) => name.includes(LOST))) search(LOST);
      for (const name of names) if (!name.includes(LOST)) below(name, value[name]);
    }
  };
  const below = (key: string | number, value: unknown): void => {
    keys.push(key);
    search(value);
    keys.pop();
  };
  search(input);
  return [...paths];
}

/** Others add to a URL, so only what can come out of a query counts. */
function asked(query: unknown, { fields, schema }: Checker, { options }: Rulebook): unknown {
  const takesAll = schema?.plan.each !== undefined || (schema?.options.unknown ?? options.unknown) === 'keep';
  if (takesAll || !fields || !isRecord(query)) return query;
  // A name that has lost bytes may have been that of any field which is not ASCII.
  const counts = (key: string): boolean =>
    key.includes(LOST) ? fields.some((name) => /[^ -~]/.test(name)) : fields.includes(key);
  return Object.fromEntries(Object.keys(query).flatMap((key) => (counts(key) ? [[key, query[key]]] : [])));
}

/**
 * Refuses an input for its faults, each in the words of the rule that is nearest to it. That happens in the
 * rules' turn, so after `authorize()`, in the request's language, and not at all if the rules ask for nothing.
 */
export function refusing(
  faults: Faults,
  source: Input['source'],
  context: { readonly locale: string },
  rulebook: Rulebook,
): Input['fit'] {
  if (!faults.isUnparsed && !faults.pastLimit && !faults.isGarbled) return undefined;
  return (value, checker) => {
    if (!asksForInput(checker)) return value;
    const refuse = (paths: readonly string[], rules: string, wrong: unknown): ErrorBag => {
      const limits = { ...DEFAULT_LIMITS, ...rulebook.options.limits };
      const count = Math.min(paths.length, MAX_PATHS, limits.errors);
      const { issues, isCut } = issuesWithin(reportBytesOf(limits), count, (at) => ({
        ...rulebook.issueAt(shorten(paths[at]), rules, wrong, context.locale),
        path: paths[at],
      }));
      return new ErrorBag(issues, isCut || count < paths.length);
    };
    if (faults.isUnparsed) return refuse([''], 'object', true);
    if (faults.pastLimit)
      return refuse([''], `array|max:${faults.pastLimit}`, Array(faults.pastLimit + 1).fill(0));
    const paths = garbledPaths(source === 'query' ? asked(value, checker, rulebook) : value);
    return paths.length === 0 ? value : refuse(paths, 'encoding:UTF-8', '\ud800');
  };
}
