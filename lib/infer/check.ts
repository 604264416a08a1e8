import type { BORROWED_WORDS } from '../definition/borrowed-words.js';
import type { RuleDefinition } from '../definition/rule.js';
import type { RuleClass, RuleItem, RuleObject, RuleSet } from '../definition/rule-set.js';
import type { Completions, Unwritten, Mistake, Uninferred } from './completions.js';
import type { Remembered } from './cost.js';
import type { Variants } from './facts.js';
import type { Declared } from './leaf.js';
import type { Transformed } from './marks.js';
import type { Callable, DtoClass } from './nested.js';
import type { KindOf, ScalarOf } from './scalar.js';
import type { Generalised, ParamProblem } from './params.js';
import type { IsOpen, ItemTokens, Squash, Tokens, Trim } from './syntax.js';
import type { EntryNamed } from './table.js';

/** Whether the `rules` option has a rule of this name. */
type IsListed<Name extends string, Custom extends string> = [Custom] extends [never]
  ? false
  : string extends Custom
    ? false
    : Squash<Name> extends Squash<Custom>
      ? true
      : false;

/** `z.string()` and `@IsString()` without their punctuation. */
type Word<Name> = Name extends `${'z.' | '@' | '.'}${infer Rest}`
  ? Word<Rest>
  : Name extends `${infer Called}(${string}`
    ? Squash<Called>
    : Squash<Name & string>;

/** What to write for a word of another library. The twin of lib/plan/unknown-rule.ts. */
type Advice<Word extends string> = Word extends keyof typeof BORROWED_WORDS
  ? `. ${(typeof BORROWED_WORDS)[Word]}`
  : EntryNamed<Word> extends { name: infer Name extends string }
    ? `. Did you mean "${Name}"?`
    : Word extends `is${infer Rest}`
      ? Advice<Rest>
      : '';

type CallProblem<Name extends string, Text, Custom extends string> =
  IsListed<Name, Custom> extends true
    ? never
    : EntryNamed<Name> extends { takes: infer Slots }
      ? `Rule '${Name}' ${ParamProblem<Slots, Text>}`
      : true extends IsOpen<Name> | (string extends Custom ? true : false)
        ? never
        : Squash<Name> extends ''
          ? Unwritten
          : `Unknown rule '${Trim<Name> & string}'${Advice<Word<Name>>}`;

type TokenProblem<Token extends string, Custom extends string> = Token extends `${infer Name}:${infer Text}`
  ? CallProblem<Name, Text, Custom>
  : CallProblem<Token, undefined, Custom>;

type EachToken<Token, Custom extends string> = Token extends string
  ? Remembered<TokenProblem<Token, Custom>>
  : never;

type Untaken<Given, Input> = unknown extends Given | Input
  ? never
  : object extends Input
    ? never
    : KindOf<Given> & KindOf<Input> extends never
      ? `The rules give ${KindOf<Given>}, which the function of Rule.transform() does not take`
      : never;

type InputOf<Facts> = Facts extends Transformed<infer Input, unknown> ? Input : never;

/** Other paths may say what a container holds, so only other values are held against a transform. */
type TransformProblem<Variant> = Variant extends [infer Facts]
  ? Extract<Facts, Declared | 'opaque'> extends never
    ? InputOf<Facts> extends never
      ? never
      : Untaken<ScalarOf<Facts>, InputOf<Facts>>
    : never
  : never;

type IsTransform<Item> =
  Item extends RuleObject<'', infer Mark>
    ? Mark extends Transformed<unknown, unknown>
      ? true
      : false
    : false;

type ItemProblems<Item, Rules, Custom extends string> = Item extends string
  ? Remembered<EachToken<ItemTokens<Generalised<Item>>, Custom>>
  : IsTransform<Item> extends true
    ? TransformProblem<Variants<Rules>>
    : never;

type FieldProblems<Rules, Custom extends string> = Rules extends string
  ? Remembered<EachToken<Tokens<Generalised<Rules>>, Custom>>
  : Rules extends readonly unknown[]
    ? ItemProblems<Rules[number], Rules, Custom>
    : never;

/** What is wrong with a field's rules, as a union of sentences. */
export type Problems<Rules, Custom extends string = never> = Rules extends unknown
  ? Remembered<FieldProblems<Rules, Custom>>
  : never;

/** The problem, if there is one, in place of the type that would have been fine. */
export type Or<Problem, Fine> = [Problem] extends [never] ? Fine : Problem;

type WrongTokens<Token, Custom extends string> = Token extends string
  ? Exclude<TokenProblem<Token, Custom>, Unwritten> extends never
    ? never
    : Token
  : never;

/** What the compiler expects in place of one rule or string: itself if it is right, and how it may go on. */
type Expected<Item, Problem, Custom extends string> = [Problem] extends [never]
  ? Item
  : Uninferred<
      [Problem] extends [Unwritten]
        ? Item | Completions<Item, Unwritten>
        : Mistake<Exclude<Problem, Unwritten>> | Completions<Item, WrongTokens<Tokens<Item>, Custom>>
    >;

type Explained<Rules, Custom extends string> = Rules extends readonly unknown[]
  ? {
      [Index in keyof Rules]: Expected<Rules[Index], ItemProblems<Rules[Index], Rules, Custom>, Custom>;
    }
  : Expected<Rules, Problems<Rules, Custom>, Custom>;

// The two tests spare the compiler this work while it looks for the contextual type of each property.
type ExplainedSet<Rules, Custom extends string> = Rules extends unknown
  ? string extends keyof Rules
    ? Rules
    : Rules extends DtoClass
      ? Rules
      : { [Path in keyof Rules]: Explained<Rules[Path], Custom> }
  : never;

/**
 * One field's rules as they are, or with each wrong string replaced by a sentence, which the compiler then
 * shows as the type that it expected. `Custom` names rules that are known besides.
 */
export type CheckedField<Rules, Custom extends string = never> =
  Problems<Rules, Custom> extends never ? Rules : Uninferred<Explained<Rules, Custom>>;

/**
 * A rule set in which a mistyped rule or a bad parameter is a compile error. It is for functions of your own
 * that take rules.
 *
 * @example
 * const strict = <const R extends RuleSet>(ruleSet: CheckedRules<R>) => compile<R>(ruleSet, { unknown: 'reject' });
 */
export type CheckedRules<Rules extends RuleSet | RuleObject | DtoClass, Custom extends string = never> = [
  Problems<Rules[keyof Rules], Custom>,
] extends [never]
  ? Rules
  : ExplainedSet<Rules, Custom>;

type BranchProblems<Rules, Custom extends string = never> = Rules extends Callable | DtoClass
  ? never
  : Rules extends Exclude<RuleItem, string>
    ? never
    : Problems<Rules extends RuleSet ? Rules[keyof Rules] : Rules, Custom>;

type ExplainedBranch<Rules, Custom extends string = never> =
  BranchProblems<Rules, Custom> extends never
    ? Rules
    : Rules extends RuleSet
      ? ExplainedSet<Rules, Custom>
      : Explained<Rules, Custom>;

/** A field's rules or a rule set, where either may stand. Classes and schemas pass as they are. */
export type CheckedBranch<Rules, Custom extends string = never> = [BranchProblems<Rules, Custom>] extends [
  never,
]
  ? Rules
  : Uninferred<ExplainedBranch<Rules, Custom>>;

/** A list or a map of such branches. */
export type CheckedEach<Each> = [
  BranchProblems<Each extends readonly unknown[] ? Each[number] : Each[keyof Each]>,
] extends [never]
  ? Each
  : { [Key in keyof Each]: ExplainedBranch<Each[Key]> };

type NotNestable = 'Rule.shape() and Rule.variant() take a rule set, a DTO, or a function that returns one';

type NestProblems<Source> = Source extends Callable | DtoClass
  ? never
  : Source extends RuleSet
    ? Problems<Source[keyof Source]>
    : NotNestable;

type ExplainedNest<Source> =
  NestProblems<Source> extends never
    ? Source
    : Source extends RuleSet
      ? ExplainedSet<Source, never>
      : NotNestable;

/** A rule set, a DTO or a function. What a function returns is not looked at, as it may be the set in the making. */
export type CheckedNest<Source> =
  NestProblems<Source> extends never ? Source : Uninferred<ExplainedNest<Source>>;

/** The options of a variant. */
export type CheckedOptions<Options> = keyof Options extends never
  ? 'Rule.variant() needs at least one option'
  : NestProblems<Options[keyof Options]> extends never
    ? Options
    : Uninferred<{ [Tag in keyof Options]: ExplainedNest<Options[Tag]> }>;

export type CustomRule = RuleDefinition<unknown> | RuleClass;

/** The names of the rules in a `rules` option; `string` if one of them does not keep its name as a literal. */
export type NamesOf<Rule> = Rule extends new (...args: never[]) => infer Instance
  ? NamesOf<Instance>
  : Rule extends { readonly name: infer Name extends string }
    ? Name
    : never;
