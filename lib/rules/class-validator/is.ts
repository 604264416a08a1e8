import { RuleDefinitionError } from '../../base/definition-error.js';
import { nearestName } from '../../definition/names.js';
import { builtIn } from '../../definition/rule.js';
import { textChecks, type TextCheck } from '../../lazy/text-checks.cjs';

interface Format {
  readonly name: string;
  readonly check: TextCheck;
  readonly options: readonly unknown[];
}

const NAMES = Object.keys(textChecks);

const MESSAGES = {
  email: 'The :attribute field needs an email address.',
  url: 'The :attribute field needs a URL.',
  uuid: 'The :attribute field needs a UUID.',
  other: 'The :attribute field is not in the format :format.',
};

/** A builder carries the options as they are; a string has them as text. */
function toFormat([name, ...texts]: readonly string[], _field: unknown, payload: unknown): Format {
  if (!NAMES.includes(name)) {
    throw new RuleDefinitionError(`"${name}" is no format. Did you mean "${nearestName(name, NAMES)}"?`);
  }
  const format = { name, check: textChecks[name](), options: (payload as unknown[] | undefined) ?? texts };
  try {
    // validator.js finds an unknown locale only when it is given a text.
    format.check('a', ...format.options);
  } catch (error) {
    throw new RuleDefinitionError(`"${name}" does not take these options: ${(error as Error).message}.`);
  }
  return format;
}

export const is = builtIn({
  name: 'is',
  takes: ['text', 'text?'],
  gives: 'string',
  parse: toFormat,
  passes(value, { check, options }) {
    try {
      return typeof value === 'string' && check(value, ...options);
    } catch {
      // A lone surrogate makes some checks throw, and so does a text too long for their pattern.
      return false;
    }
  },
  variant: (_value, { name }) => (name in MESSAGES ? name : 'other'),
  placeholders: ({ name }) => ({ format: name }),
  jsonSchema: ({ name }) => (name === 'email' || name === 'uuid' ? { format: name } : undefined),
  message: MESSAGES,
  doc: {
    summary:
      `Text that a check of validator.js takes: ${NAMES.map((name) => `\`${name}\``).join(', ')}. ` +
      "A version or a locale follows the name; `Rule.is('url', { require_tld: false })` passes any options.",
    example: 'is:url',
    passes: 'example.com',
    fails: 'example',
  },
});
