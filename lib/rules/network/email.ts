import { js } from '../../base/code.js';
import type { FieldInfo, RuleContext } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import { isCommonEmail, isEverydayEmail } from './email-everyday.js';
import { isFilterEmail, isUnicodeFilterEmail } from './email-filter.js';
import { isRfcEmail, isStrictEmail } from './email-rfc.js';
import { isSingleScriptEmail } from './email-spoof.js';
import { hasRecord } from './look-ups.js';

type Grammar = (text: string) => boolean;

interface EmailParams {
  readonly isWellFormed: Grammar;
  readonly dns: boolean;
}

const NOT_PUBLIC =
  /@[^@.]*$|\.(?:test|example|invalid|localhost|local|intranet|internal|private|corp|home|lan)$/i;

const STYLES: Readonly<Record<string, Grammar>> = {
  rfc: isRfcEmail,
  strict: isStrictEmail,
  filter: isFilterEmail,
  filter_unicode: isUnicodeFilterEmail,
  spoof: isSingleScriptEmail,
  dns: (text) => isRfcEmail(text) && !NOT_PUBLIC.test(text),
};

const EVERYDAY: EmailParams = { isWellFormed: isEverydayEmail, dns: false };

function parseStyles(written: readonly string[], { asLaravel }: FieldInfo): EmailParams {
  if (written.length === 0 && !asLaravel) return EVERYDAY;
  const styles = written.length === 0 ? ['rfc'] : written;
  const dns = styles.includes('dns');
  const fitsAll: Grammar = (text) => styles.every((style) => STYLES[style](text));
  return { isWellFormed: dns ? fitsAll : (text) => isCommonEmail(text) || fitsAll(text), dns };
}

function takesMail(address: string, context: RuleContext): Promise<boolean> {
  return hasRecord(address.slice(address.lastIndexOf('@') + 1), 'mail', context);
}

export const email = builtIn({
  name: 'email',
  takes: ['=rfc|strict|filter|filter_unicode|dns|spoof*'],
  gives: 'string',
  parse: parseStyles,
  isAsync: ({ dns }) => dns,
  // Only `dns` needs the context, and an async rule always gets it. As a rest parameter it does not count as
  // declared, so the other styles are called straight from generated code.
  passes: (value, { isWellFormed, dns }, ...[context]) =>
    typeof value === 'string' && isWellFormed(value) && (!dns || takesMail(value, context)),
  inline: ({ lane, value, constant }, { dns }) =>
    lane === 'string' && !dns ? js`${constant(isCommonEmail)}(${value})` : undefined,
  message: 'The :attribute field needs an email address.',
  jsonSchema: (params) => (params === EVERYDAY ? { format: 'email' } : undefined),
  doc: {
    summary:
      'An everyday address in any script: a domain with a top level, and no quotes or comments. Styles replace ' +
      'that, and all must hold: `rfc` (Laravel’s default), `strict`, `filter` and `filter_unicode` (PHP’s), ' +
      '`spoof` (no mixed scripts) and `dns` (the domain takes mail; async, through `resolver`).',
    example: 'email',
    passes: 'sales@example.com',
    fails: 'sales@example',
  },
});
