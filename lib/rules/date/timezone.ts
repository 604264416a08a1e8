import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn } from '../../definition/rule.js';
import { zoneNames } from './zone-names.js';

function parseGroup([group = 'reported', country]: readonly string[]): ReadonlySet<string> {
  if (group !== 'per_country') {
    if (country === undefined) return zoneNames(group);
    throw new RuleDefinitionError('Only per_country takes a country, as in timezone:per_country,PT.');
  }
  const names = zoneNames(country?.trim().toUpperCase() ?? '');
  if (names.size > 0) return names;
  throw new RuleDefinitionError(
    'per_country needs a two-letter country code, as in timezone:per_country,PT.',
  );
}

export const timezone = builtIn({
  name: 'timezone',
  takes: [
    '=all|all_with_bc|per_country|africa|america|antarctica|arctic|asia|atlantic|australia|europe|indian|pacific|utc?',
    'text?',
  ],
  gives: 'string',
  parse: parseGroup,
  passes: (value, names) => typeof value === 'string' && names.has(value),
  message: 'The :attribute field needs the name of a time zone.',
  doc: {
    summary:
      'An IANA zone name or `UTC`, in its exact case, or an old name that browsers still report, such as ' +
      '`Asia/Calcutta`. `timezone:all` takes only current names, and so do a region (`timezone:Europe`) and a country ' +
      '(`timezone:per_country,PT`). `timezone:all_with_bc` adds every old name, such as `US/Eastern`.',
    example: 'timezone',
    passes: 'Europe/Kyiv',
    fails: 'europe/kyiv',
  },
});
