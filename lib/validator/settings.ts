import { RuleDefinitionError } from '../base/definition-error.js';
import { DEFAULT_LIMITS, reportBytesOf, type Limits, type Settings } from '../runtime/settings.js';
import type { CompileOptions } from './options.js';

function toLimits(given: Partial<Limits> = {}): Limits {
  const {
    depth = DEFAULT_LIMITS.depth,
    items = DEFAULT_LIMITS.items,
    errors = DEFAULT_LIMITS.errors,
  } = given;
  const limits = { depth, items, errors, reportBytes: reportBytesOf({ ...given, depth, items, errors }) };
  for (const [name, limit] of Object.entries(limits)) {
    if (!(limit >= 1))
      throw new RuleDefinitionError(`The option "limits.${name}" takes a number from 1, not ${limit}.`);
  }
  return limits;
}

/** The word that an option has, or else the first of those that it takes. */
function wordOf<Word extends string>(option: string, given: Word | undefined, words: readonly Word[]): Word {
  if (given === undefined || words.includes(given)) return given ?? words[0];
  const quoted = words.map((word) => `"${word}"`);
  throw new RuleDefinitionError(
    `The option "${option}" takes ${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}, not "${given}".`,
  );
}

/** Fills in the defaults, and refuses an option that is wrong. */
export function toSettings(options: CompileOptions): Settings {
  const { trim = false, locale = 'en' } = options;
  return {
    services: options,
    limits: toLimits(options.limits),
    unknown: wordOf('unknown', options.unknown, ['strip', 'reject', 'keep']),
    trim,
    blank: wordOf('blank', options.blank, ['skip', 'null', 'value']),
    arrays: wordOf('arrays', options.arrays, ['list', 'keyed']),
    locale,
  };
}
