import { RuleDefinitionError } from '../base/definition-error.js';
import { checkDateServices } from '../rules/date/index.js';
import { DEFAULT_LIMITS, type Limits, type Settings } from '../runtime/settings.js';
import type { CompileOptions } from './options.js';

function toLimits(given: Partial<Limits> = {}): Limits {
  const {
    depth = DEFAULT_LIMITS.depth,
    items = DEFAULT_LIMITS.items,
    errors = DEFAULT_LIMITS.errors,
  } = given;
  const limits = { depth, items, errors };
  for (const [name, limit] of Object.entries(limits)) {
    if (!(limit >= 1))
      throw new RuleDefinitionError(`The option "limits.${name}" takes a number from 1, not ${limit}.`);
  }
  return limits;
}

/** Fills in the defaults, and refuses an option that is wrong. */
export function toSettings(options: CompileOptions): Settings {
  const { unknown = 'strip', trim = false, locale = 'en' } = options;
  if (!['strip', 'reject', 'keep'].includes(unknown)) {
    throw new RuleDefinitionError(
      `The option "unknown" takes "strip", "reject" or "keep", not "${unknown}".`,
    );
  }
  checkDateServices(options);
  return { services: options, limits: toLimits(options.limits), unknown, trim, locale };
}
