import type { ClassTransformOptions } from 'class-transformer';
import type { ErrorBag } from '../../base/error-bag.js';
import type { MaybePromise } from '../../base/values.js';
import { isDto, type Class } from '../../dto/metadata.js';
import type { GroupOptions } from '../../host/class-validator.js';
import { lineageOf } from '../../host/derived-class.js';
import type { Blank, UnknownKeys } from '../../runtime/settings.js';
import { copiesIn, isMapped } from './entries.js';
import { layoutOf, treeOf, type DtoTree } from './layout.js';

/** The options of `ValidationPipe` that bear on `@Rules()`. */
export interface PipeOptions extends GroupOptions {
  readonly whitelist?: boolean;
  readonly forbidNonWhitelisted?: boolean;
  readonly forbidUnknownValues?: boolean;
  readonly skipMissingProperties?: boolean;
  readonly skipNullProperties?: boolean;
  readonly skipUndefinedProperties?: boolean;
  readonly stopAtFirstError?: boolean;
  readonly validationError?: { readonly target?: boolean; readonly value?: boolean };
  readonly transform?: boolean;
  readonly transformOptions?: ClassTransformOptions;
}

/** class-validator's `ValidationError`. */
export interface PropertyError {
  target?: object;
  value?: unknown;
  property?: string;
  children?: PropertyError[];
  constraints?: Record<string, string>;
}

export type Validate = (object: object, options: PipeOptions) => MaybePromise<PropertyError[]>;

/** What makes a DTO's instance and calls class-validator on it, as Nest's `ValidationPipe` does. */
export interface DtoPipe {
  /** Set for the module's `classValidator` option, which may be made stricter. An app's own pipe is taken as it is. */
  readonly option?: { readonly given: PipeOptions; with(changes: PipeOptions): DtoPipe };
  readonly transformOptions?: ClassTransformOptions;
  /** Its own call of class-validator. */
  readonly validate: Validate;
  /** Whether that is a subclass's method, which may do more. */
  readonly isCustom?: boolean;
  /** Reads a value, with these steps in place of its own. */
  transform(
    steps: { validate: Validate; exceptionFactory(errors: PropertyError[]): unknown },
    value: unknown,
    metadata: { type: 'body' | 'query' | 'param'; metatype: Class; data?: string },
  ): MaybePromise<unknown>;
  /** What it throws for these errors. */
  exceptionFor?(errors: ErrorBag): Promise<unknown>;
}

/** How a DTO is checked. docs/details/dtos.md has the defaults as a table. */
export interface DtoPolicy {
  readonly blank: Blank;
  /** Absent where an app's own pipe, or its own call, decides. */
  readonly unknown: UnknownKeys | undefined;
  /** An instance with no undefined field, or whatever the pipe gives. */
  readonly output: 'instance' | 'pipe';
  /** By the keys that were sent, or by property and in class-validator's order. */
  readonly errors: 'rules' | 'class-validator';
  readonly pipe: DtoPipe | undefined;
  /** The groups and `transformOptions` of a route's own pipe, in whose place the DTO is checked. */
  readonly pipeOptions: PipeOptions | undefined;
}

interface DtoOptions {
  readonly blank?: Blank;
  readonly unknown?: UnknownKeys;
  readonly pipeOptions?: PipeOptions;
}

const STRICTNESS: readonly UnknownKeys[] = ['keep', 'strip', 'reject'];

/** `unknown`, or what these options make of unknown keys if that is stricter. */
export function stricterOf(unknown: UnknownKeys, options: PipeOptions = {}): UnknownKeys {
  const level = !options.whitelist ? 0 : options.forbidNonWhitelisted ? 2 : 1;
  return STRICTNESS[Math.max(level, STRICTNESS.indexOf(unknown))];
}

function choose(tree: Omit<DtoTree, 'types' | 'hasRules'>, options: DtoOptions, pipe?: DtoPipe): DtoPolicy {
  const isAppsOwn = pipe !== undefined && pipe.option === undefined;
  const output = isAppsOwn || (pipe && tree.needsClassValidator) ? 'pipe' : 'instance';
  const unknown = options.unknown ?? (output === 'pipe' ? 'keep' : 'strip');
  return {
    // To class-validator blank text is a value, so a rule beside it must neither pass nor drop one unasked.
    blank: options.blank ?? (pipe || !tree.hasOnlyRules ? 'value' : 'skip'),
    unknown: isAppsOwn ? undefined : stricterOf(unknown, pipe?.option?.given),
    output,
    errors: pipe || options.pipeOptions || tree.needsClassValidator ? 'class-validator' : 'rules',
    pipe,
    pipeOptions: options.pipeOptions,
  };
}

/** The one place where a DTO's defaults are chosen. */
export function policyOf(type: Class, options: DtoOptions, pipe?: DtoPipe): DtoPolicy {
  return choose(treeOf(type), options, pipe);
}

/** Says so where a class with only rules is read differently because of a nested, nesting or mapped class. */
function changedPolicy(root: Class, options: DtoOptions, pipe?: DtoPipe): string[] {
  const tree = treeOf(root);
  const hasChecks = (type: Class): boolean => layoutOf(type).hasChecks;
  const changed = tree.types.find((type) => isDto(type) && !hasChecks(type));
  const cause = tree.types.find(hasChecks) ?? tree.types.find(isMapped);
  if (!changed || !cause) return [];
  const actual = choose(tree, options, pipe);
  const alone = choose({ hasOnlyRules: true, needsClassValidator: false }, options, pipe);
  const effects = [
    actual.blank !== alone.blank &&
      `Its rules check blank text, which they would otherwise skip. Set blank to 'value' or 'skip' to choose.`,
    actual.unknown !== alone.unknown && `It keeps unknown keys. Set unknown to 'strip' or 'keep' to choose.`,
    actual.output !== alone.output &&
      !pipe?.option?.given.transform &&
      'The handler gets a plain object. Add transform: true to the classValidator option for an instance.',
  ].filter(Boolean);
  const why = hasChecks(cause) ? "has class-validator's decorators" : "is made by one of Nest's mapped types";
  const subject = `${changed.name} has only @Rules(), but runs through class-validator, as ${cause.name} ${why}.`;
  return effects.length > 0 ? [[subject, ...effects].join(' ')] : [];
}

/** Nest's mapped types copy a class's rules, but none of its methods. */
function lostHooks(type: Class): string[] {
  const sources = new Set(
    lineageOf(type).flatMap((level) => [...copiesIn(level).values()].flat() as Class[]),
  );
  return [...sources].flatMap(({ name, prototype }) =>
    ['authorize', 'after']
      .filter((hook) => hook in prototype && !(hook in type.prototype))
      .map(
        (hook) =>
          `${type.name} has lost ${name}.${hook}(), as Nest's mapped types copy no methods. Use partial(), pick(), omit() or merge(), or give it its own.`,
      ),
  );
}

/** What the boot says of a DTO that works, but perhaps not as its author thinks. */
export function dtoWarnings(root: Class, options: DtoOptions, pipe?: DtoPipe): string[] {
  return treeOf(root).needsClassValidator ? [...changedPolicy(root, options, pipe), ...lostHooks(root)] : [];
}
