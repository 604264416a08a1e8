import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Checker } from '../../request/rules/checker.js';
import type { Parameter } from '../metadata/parameters.js';

interface SchemaType {
  readonly name?: string;
  readonly ofType?: SchemaType;
  getFields?(): Readonly<Record<string, SchemaField | undefined>>;
  getValues?(): unknown;
}

interface SchemaField {
  readonly name: string;
  readonly type: SchemaType;
  readonly args?: readonly SchemaField[];
}

const SCALARS: readonly unknown[] = ['String', 'Int', 'Float', 'Boolean', 'ID'];

const named = (type: SchemaType): SchemaType => (type.ofType ? named(type.ofType) : type);

/** The arguments that the schema declares for a field, whichever of them a client sends. */
export function argumentsOf(parent: unknown, field: string): readonly SchemaField[] {
  return (parent as SchemaType | undefined)?.getFields?.()[field]?.args ?? [];
}

function ambiguous(names: readonly string[]): RuleDefinitionError {
  return new RuleDefinitionError(
    `the source of its rules could be any of the arguments ${names.join(', ')}. ` +
      `Name it in their paths, as in { ${names.at(-1)}: Rule.shape(...) }.`,
  );
}

/** The one argument of a resolver that the rules describe, unless they describe the arguments themselves. */
export function describedArgument(
  checker: Checker | undefined,
  parameters: readonly Parameter[],
  args: readonly SchemaField[],
): string | undefined {
  const typed = parameters.filter(
    ({ source, type }) => source === 'body' && checker && type === checker.rules,
  );
  if (typed.length > 1) throw ambiguous(typed.map(({ field }) => field ?? '@Args()'));
  if (typed.length === 1) return typed[0].field;

  const fields = checker?.fields ?? [];
  const ruled = args.filter(({ name }) => fields.includes(name));
  const rest = fields.filter((field) => !ruled.some(({ name }) => name === field));
  if (ruled.length > 0 && rest.length === 0) return undefined;
  const others = args.filter((each) => !ruled.includes(each));
  const holders = others.filter(({ type }) => rest.some((field) => named(type).getFields?.()[field]));
  // A list is addressed with `*`, and a scalar of the app's own may be JSON, so their fields tell nothing.
  const mayHold = others.filter(({ type }) =>
    String(type).startsWith('[')
      ? checker?.schema?.plan.each
      : !named(type).getValues && !SCALARS.includes(named(type).name),
  );
  const isAlone = parameters.filter(({ source, field }) => source === 'body' && field).length === 1;
  const hasOwnRules = rest.length > 0 || checker?.schema?.plan.each !== undefined;
  const candidates =
    holders.length > 0 ? holders : ruled.length === 0 && (isAlone || hasOwnRules) ? mayHold : [];
  if (candidates.length === 0) return undefined;
  if (candidates.length + ruled.length > 1)
    throw ambiguous([...ruled, ...candidates].map(({ name }) => name));
  return candidates[0].name;
}
