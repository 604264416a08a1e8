import type { InjectionToken } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Class } from '../../dto/metadata.js';
import { dependenciesOf } from '../../host/nest/metadata.js';
import { providerIn, type NestModule, type Wrapper } from '../../host/nest/modules.js';

/** The module that a class is built in. */
export interface ClassHome {
  readonly module: NestModule;
  /** Whether the class is one of its providers. */
  readonly isListed: boolean;
  /** What it gets there. Where that is the same, one instance serves. */
  readonly providers: readonly (Wrapper | undefined)[];
  /** Set where other modules would do as well, and would give it other providers. */
  readonly doubt?: RuleDefinitionError;
}

export function isSameHome(one: ClassHome, other: ClassHome): boolean {
  return (
    one.isListed === other.isListed && one.providers.every((each, index) => each === other.providers[index])
  );
}

/**
 * The module that lists the class, or else the one that uses it. With `roams`, where that one lacks some of its
 * dependencies, the module that has them.
 */
export function homeOf(
  type: Class,
  user: NestModule | undefined,
  all: readonly NestModule[],
  roams: boolean,
): ClassHome {
  const within = (module: NestModule, tokens: InjectionToken[], isListed: boolean): ClassHome => ({
    module,
    isListed,
    providers: tokens.map((token) => providerIn(module, token)),
  });
  const oneOf = ([first, ...others]: readonly ClassHome[]): ClassHome => {
    const rival = others.find((other) => !isSameHome(first, other));
    const names = `${first.module.name} and ${rival?.module.name}`;
    const fix = `${names} could both build ${type.name}. List it among the providers of the module that uses it.`;
    return rival ? { ...first, doubt: new RuleDefinitionError(fix) } : first;
  };
  if (user && providerIn(user, type)) return within(user, [type], true);
  const listed = all
    .filter(({ providers }) => providers.has(type))
    .map((module) => within(module, [type], true));
  if (listed.length === 1) return listed[0];

  const tokens = dependenciesOf(type);
  const lacks = ({ providers }: ClassHome): number => providers.filter((each) => each === undefined).length;
  const own = user && within(user, tokens, false);
  if (own && lacks(own) === 0) return own;
  if (listed.length > 0) return oneOf(listed);
  if (own && !roams) return own;
  const homes = all.map((module) => within(module, tokens, false));
  const fewest = Math.min(...homes.map(lacks));
  return own && lacks(own) === fewest ? own : oneOf(homes.filter((home) => lacks(home) === fewest));
}
