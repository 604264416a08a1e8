import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtInName } from '../../definition/names.js';
import { PARTS, ruleCall, type RuleCall, type RuleObject } from '../../definition/rule-set.js';
import type { LeakCheck, Need } from '../password/password.js';

type Step = 'string' | 'min' | 'max' | Need | 'uncompromised';

/**
 * What `Rule.password` returns. Each step gives a new rule, so an app's policy can be shared and extended.
 *
 * @example
 * const policy: PasswordRule = Rule.password(12).numbers();
 */
export class PasswordRule implements RuleObject<'string'> {
  declare readonly '~types'?: { readonly text: 'string'; readonly output: unknown };

  constructor(private readonly steps: { readonly [step in Step]?: RuleCall }) {}

  /** At least this many characters. */
  min(length: number): PasswordRule {
    return this.with('min', ruleCall('min', [String(length)]));
  }

  /** At most this many characters. */
  max(length: number): PasswordRule {
    return this.with('max', ruleCall('max', [String(length)]));
  }

  /** At least one letter. */
  letters(): PasswordRule {
    return this.needs('letters');
  }

  /** At least one capital and one small letter. */
  mixedCase(): PasswordRule {
    return this.needs('mixed');
  }

  /** At least one digit. */
  numbers(): PasswordRule {
    return this.needs('numbers');
  }

  /** At least one symbol, punctuation mark or space. */
  symbols(): PasswordRule {
    return this.needs('symbols');
  }

  /** Passes if `isLeaked` answers `false`, or a count of sightings up to `threshold`. It may be async. */
  uncompromised(isLeaked: LeakCheck, threshold = 0): PasswordRule {
    if (typeof isLeaked !== 'function') {
      throw new RuleDefinitionError(
        'uncompromised() needs a function that says whether a password has leaked.',
      );
    }
    return this.with(
      'uncompromised',
      ruleCall(builtInName('uncompromised'), ['uncompromised'], { isLeaked, threshold }),
    );
  }

  [PARTS](): readonly RuleCall[] {
    return Object.values(this.steps);
  }

  private needs(need: Need): PasswordRule {
    return this.with(need, ruleCall('password', [need]));
  }

  private with(step: Step, call: RuleCall): PasswordRule {
    return new PasswordRule({ ...this.steps, [step]: call });
  }
}

/**
 * Text of at least `min` characters, with further demands chained on.
 *
 * @example
 * Rule.password(12).mixedCase().numbers();
 */
export function password(min = 8): PasswordRule {
  return new PasswordRule({ string: ruleCall('string') }).min(min);
}
