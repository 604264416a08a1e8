import type { ClassTransformOptions } from 'class-transformer';
import { andThen } from '../../../base/maybe.js';
import { getOwn, isThenable, setOwn, type Fields, type MaybePromise } from '../../../base/values.js';
import type { Engine } from '../../../validator/engine.js';
import type { ValidateOptions } from '../../../validator/options.js';
import type { CompiledSchema } from '../../../validator/schema.js';
import type { Class } from '../../metadata.js';
import { claimOf, Claims, type ValidatorOptions } from './claim.js';
import { ErrorTree, type PropertyError } from './errors.js';
import { gatedRules } from './gated-rules.js';
import { layoutOf } from '../layout.js';

/** Who checks an object by both kinds of decorator, and how. */
export interface Checkers {
  readonly engine: Engine;
  readonly call: ValidateOptions;
  readonly options: ValidatorOptions;
  readonly transformOptions?: ClassTransformOptions;
  /** Runs class-validator with `options`. */
  validate(object: object): MaybePromise<PropertyError[]>;
}

export interface Verdict {
  readonly errors: PropertyError[];
  /** The object itself, or a copy if the rules have converted something in it. */
  readonly output: Fields;
}

const schemas = new WeakMap<Engine, WeakMap<Class, CompiledSchema>>();

export function gatedSchema(engine: Engine, type: Class): CompiledSchema {
  const known = schemas.get(engine) ?? new WeakMap<Class, CompiledSchema>();
  const schema = known.get(type) ?? engine.compile(gatedRules(type));
  schemas.set(engine, known.set(type, schema));
  return schema;
}

/** Shuts the gate of each property that class-validator has refused. */
function skipRefused(holder: unknown, errors: readonly PropertyError[], stopsEarly: boolean): void {
  const claim = claimOf(holder);
  for (const { property = '', constraints, children = [] } of errors) {
    if (claim && constraints) {
      // With no rules of its own it only leads to nested objects, which class-validator still checks.
      const hasRules = layoutOf(claim.type).members.get(property)?.lines.length !== 0;
      if (hasRules || stopsEarly) claim.due.delete(property);
    }
    skipRefused(getOwn(holder, property), children, stopsEarly);
  }
}

function judge(
  object: Fields,
  claims: Claims,
  checkers: Checkers,
  isRootChecked: boolean,
): MaybePromise<Verdict> {
  const { engine, call, options, validate } = checkers;
  claims.strip((type, key) => gatedSchema(engine, type).plan.known.has(key));
  const answers = [
    isRootChecked ? [] : validate(object),
    ...claims.apart.map((each) => validate(each.object)),
  ];
  const settled = answers.some(isThenable) ? Promise.all(answers) : (answers as PropertyError[][]);
  return andThen(settled, ([errors, ...others]) => {
    const tree = new ErrorTree(errors, object, options);
    for (const [index, { path }] of claims.apart.entries()) tree.graft(path, others[index]);
    skipRefused(object, errors, options.stopAtFirstError === true);
    claims.showStripped();
    return andThen(gatedSchema(engine, object.constructor as Class).run(object, call), (result) => {
      for (const issue of result.errors?.issues ?? []) tree.add(issue);
      return { errors, output: (result.data ?? object) as Fields };
    });
  });
}

/**
 * Runs class-validator over an instance, and then in one pass the `@Rules()` of all that it let through. With
 * `only`, class-validator is already at work on the instance, and asks about that one property.
 */
export function checkBoth(object: object, checkers: Checkers, only?: string): MaybePromise<Verdict> {
  const claims = new Claims(checkers.options, checkers.transformOptions);
  let verdict: MaybePromise<Verdict> | undefined;
  try {
    claims.claim(object as Fields, [], undefined, only);
    verdict = judge(object as Fields, claims, checkers, only !== undefined);
    return isThenable(verdict) ? verdict.finally(() => claims.release()) : verdict;
  } finally {
    if (!isThenable(verdict)) claims.release();
  }
}

/** Makes `object` what the rules have made of it. */
export function adoptOutput(object: object, output: Fields): void {
  if (output === object) return;
  for (const key of Object.keys(object)) if (!Object.hasOwn(output, key)) Reflect.deleteProperty(object, key);
  for (const [key, value] of Object.entries(output)) setOwn(object, key, value);
}
