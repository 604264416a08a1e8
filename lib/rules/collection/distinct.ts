import { js } from '../../base/code.js';
import { EACH } from '../../base/path.js';
import { isBlank, isContainer, textOf } from '../../base/values.js';
import type { FieldInfo, RuleContext } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import { LooseCounter, looseKey } from '../comparison/loose.js';
import { areDifferentIds, repeatedKeys } from './repeats.js';
import { rowsAt, type RowsContext, type RowsRef } from './rows.js';

interface Distinctness {
  /** Every row of the field; absent if it stands in no list. */
  readonly rows: RowsRef | undefined;
  /** The field's own items, unless it is a row that cannot be a list. */
  readonly items: RowsRef | undefined;
  /** Whether an object stands for a list. */
  readonly isKeyed: boolean;
  readonly keyOf: (value: unknown) => unknown;
}

function strictKey(value: unknown): unknown {
  return value instanceof Date ? looseKey(value) : value;
}

function caselessKey(value: unknown): unknown {
  if (value instanceof Date) return looseKey(value);
  return (textOf(value) ?? (value === true ? '1' : '')).toUpperCase().toLowerCase();
}

/** A test for the values that stand more than once among these, if any can. As in Laravel, containers never do. */
function repeatedAmong(
  values: readonly unknown[],
  { keyOf }: Distinctness,
): ((value: unknown) => boolean) | undefined {
  if (areDifferentIds(values)) return undefined;
  if (keyOf === looseKey && values.some((value) => value === null || typeof value === 'boolean')) {
    // These equal values that are not equal to each other, so no one key can stand for them.
    const counter = new LooseCounter(values.filter((item) => !isContainer(item)));
    return (item) => !isContainer(item) && counter.count(item) > 1;
  }
  const scalarKey = (value: unknown): unknown =>
    value === undefined || isContainer(value) ? undefined : keyOf(value);
  const repeated = repeatedKeys(values, scalarKey);
  return repeated.size === 0 ? undefined : (item) => repeated.has(scalarKey(item));
}

function hasRepeats(list: object, items: RowsRef, params: Distinctness, context: RuleContext): boolean {
  const sent: readonly unknown[] = Array.isArray(list) ? list : Object.values(list);
  const repeats = (values: readonly unknown[]): boolean => {
    const isRepeated = repeatedAmong(values, params);
    return isRepeated !== undefined && values.some(isRepeated);
  };
  if (repeats(sent)) return true;
  if (context.factsOf(items.ref) === undefined) return false;
  // Blank items are in `sent` if they come out.
  const outputs = (context as RowsContext).scalarOutputs(items);
  return outputs !== sent && repeats(outputs.filter((item) => !isBlank(item)));
}

/** A test for the values that more than one row has, if any has. */
function repeatedInRows(
  params: Distinctness,
  context: RuleContext,
): ((value: unknown) => boolean) | undefined {
  const { rows } = params;
  if (rows === undefined) return undefined;
  return (context as RowsContext).aboutRows(rows, () =>
    repeatedAmong((context as RowsContext).scalarOutputs(rows), params),
  );
}

function isDistinct(value: unknown, params: Distinctness, context: RuleContext): boolean {
  const { items } = params;
  if (items !== undefined && (Array.isArray(value) || (params.isKeyed && isContainer(value))))
    return !hasRepeats(value, items, params, context);
  const isRepeated = repeatedInRows(params, context);
  return isRepeated === undefined || !isRepeated(context.output);
}

function toDistinctness(options: readonly string[], field: FieldInfo): Distinctness {
  const { declared, segments, rowScope, shape } = field;
  const [mode, keyOf] = options.includes('ignore_case')
    ? ['caseless', caselessKey]
    : options.includes('strict')
      ? ['strict', strictKey]
      : ['loose', looseKey];
  // A rule set with a list of its own compares within that list, wherever the set stands.
  const outside = segments.slice(0, rowScope);
  const isRow = declared.includes(EACH);
  return {
    rows: isRow ? rowsAt(mode, [...outside, ...declared.slice(rowScope)], outside) : undefined,
    items:
      !isRow || shape === 'list' || shape === 'either'
        ? rowsAt(mode, [...segments, EACH], segments)
        : undefined,
    isKeyed: shape === 'either',
    keyOf,
  };
}

export const distinctRule = builtIn({
  name: 'distinct',
  takes: ['=strict|ignore_case*'],
  parse: toDistinctness,
  passes: isDistinct,
  inline: (at, params) =>
    at.lane === 'list' || at.lane === 'record'
      ? undefined
      : at.onceForRows(
          js`${at.constant(repeatedInRows)}(${at.constant(params)}, ${at.context}) === undefined`,
        ),
  message: 'The :attribute field repeats a value.',
  doc: {
    summary:
      'On `tags.*`, marks every value that another row has too; on `tags`, the list. ' +
      '`1` and `"1"` are the same unless `:strict`; `:ignore_case` folds case.',
    example: 'array|distinct',
    passes: [1, 2],
    fails: [1, '1'],
  },
});
