import type { AnyRule } from '../../definition/rule.js';
import { parsePattern } from '../../syntax/pattern.js';
import { lengthRules } from '../class-validator/length.js';
import { valueRules } from '../class-validator/values.js';
import { defineFamily, type RuleFamily } from '../family.js';
import { coordinateFormats } from '../format/coordinates.js';
import { softwareFormats } from '../format/software.js';
import { logicRules } from '../logic/index.js';
import { ip, ipv4, ipv6, macAddress } from '../network/ip.js';
import { url } from '../network/url.js';
import { syntaxRules } from '../text/formats.js';

/** `regex` or `not_regex`, with the whole of PHP's syntax. */
function withPcre<Rule extends AnyRule>(rule: Rule): Rule {
  return {
    ...rule,
    parse: (params, field, payload) => rule.parse?.(params, field, payload ?? parsePattern(params[0])),
  };
}

export const extraEntries = [
  ...syntaxRules.filter(({ name }) => name.endsWith('regex')).map(withPcre),
  url,
  ip,
  ipv4,
  ipv6,
  macAddress,
  ...coordinateFormats,
  ...softwareFormats,
  ...logicRules,
  ...lengthRules,
  ...valueRules,
] as const;

/**
 * The part of `formats` that needs no package: `url`, `ip`, `slug` and their kin, and PHP's own syntax in `regex`.
 *
 * @example
 * compile({ website: 'url:https' }, { rules: [extras] });
 */
export const extras: RuleFamily = defineFamily('extras', extraEntries);
