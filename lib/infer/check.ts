import type { RuleDefinition } from '../definition/rule.js';
import type { RuleClass, RuleItem, RuleSet } from '../definition/rule-set.js';
import type { Remembered } from './cost.js';
import type { Generalised, ParamProblem } from './params.js';
import type { IsOpen, ItemTokens, Squash, Tokens, Trim } from './syntax.js';
import type { Lookup } from './table.js';

type CallProblem<Name extends string, Text, Custom extends string> =
  Lookup<Name> extends { takes: infer Slots }
    ? `Rule '${Name}' ${ParamProblem<Slots, Text>}`
    : true extends IsOpen<Name> | (string extends Custom ? true : false)
      ? never
      : Squash<Name> extends '' | Squash<Custom>
        ? never
        : `Unknown rule '${Trim<Name> & string}'`;

type TokenProblem<Token extends string, Custom extends string> = Token extends `${infer Name}:${infer Text}`
  ? CallProblem<Name, Text, Custom>
  : CallProblem<Token, undefined, Custom>;

type EachToken<Token, Custom extends string> = Token extends string
  ? Remembered<TokenProblem<Token, Custom>>
  : never;

/** What is wrong with a field's rules, as a union of sentences. */
export type Problems<Rules, Custom extends string = never> = Rules extends string
  ? Remembered<EachToken<Tokens<Generalised<Rules>>, Custom>>
  : Rules extends readonly (infer Item)[]
    ? EachToken<ItemTokens<Extract<Item, string>>, Custom>
    : never;

/** The problem, if there is one, in place of the type that would have been fine. */
export type Or<Problem, Fine> = [Problem] extends [never] ? Fine : Problem;

type Explained<Rules, Custom extends string> = Rules extends readonly unknown[]
  ? { [Index in keyof Rules]: Or<Problems<[Rules[Index]], Custom>, Rules[Index]> }
  : Or<Problems<Rules, Custom>, Rules>;

// The two tests spare the compiler this work while it looks for the contextual type of each property.
type ExplainedSet<Rules, Custom extends string> = Rules extends unknown
  ? string extends keyof Rules
    ? Rules
    : { [Path in keyof Rules]: Explained<Rules[Path], Custom> }
  : never;

/**
 * One field's rules as they are, or with each wrong string replaced by a sentence, which the compiler then
 * shows as the type that it expected. `Custom` names rules that are known besides.
 */
export type CheckedField<Rules, Custom extends string = never> = [Problems<Rules, Custom>] extends [never]
  ? Rules
  : NoInfer<Explained<Rules, Custom>>;

/**
 * A rule set in which a mistyped rule or a bad parameter is a compile error. It is for functions of your own
 * that take rules.
 *
 * @example
 * const strict = <const R extends RuleSet>(ruleSet: CheckedRules<R>) => compile<R>(ruleSet, { unknown: 'reject' });
 */
export type CheckedRules<Rules extends RuleSet, Custom extends string = never> = [
  Problems<Rules[keyof Rules], Custom>,
] extends [never]
  ? Rules
  : ExplainedSet<Rules, Custom>;

type BranchProblems<Rules, Custom extends string = never> =
  Rules extends Exclude<RuleItem, string>
    ? never
    : Problems<Rules extends RuleSet ? Rules[keyof Rules] : Rules, Custom>;

type ExplainedBranch<Rules, Custom extends string = never> = [BranchProblems<Rules, Custom>] extends [never]
  ? Rules
  : Rules extends RuleSet
    ? ExplainedSet<Rules, Custom>
    : Explained<Rules, Custom>;

/** A field's rules or a rule set, where either may stand. Classes and schemas pass as they are. */
export type CheckedBranch<Rules, Custom extends string = never> = [BranchProblems<Rules, Custom>] extends [
  never,
]
  ? Rules
  : NoInfer<ExplainedBranch<Rules, Custom>>;

/** A list or a map of such branches. */
export type CheckedEach<Each> = [
  BranchProblems<Each extends readonly unknown[] ? Each[number] : Each[keyof Each]>,
] extends [never]
  ? Each
  : { [Key in keyof Each]: ExplainedBranch<Each[Key]> };

export type CustomRule = RuleDefinition<unknown> | RuleClass;

/** The names of the rules in a `rules` option; `string` if one of them does not keep its name as a literal. */
export type NamesOf<Rule> = Rule extends new (...args: never[]) => infer Instance
  ? NamesOf<Instance>
  : Rule extends { readonly name: infer Name extends string }
    ? Name
    : never;
