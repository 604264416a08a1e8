import { EACH, formatPath } from '../../base/path.js';
import { isContainer, textOf } from '../../base/values.js';
import type { FieldRef, RuleContext } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import { LooseCounter, looseKey } from '../comparison/loose.js';
import { repeatedKeys } from './repeats.js';

interface Distinctness {
  /** Every row of the field; absent if the rule is written on the list itself. */
  readonly rows: FieldRef | undefined;
  readonly keyOf: (value: unknown) => unknown;
}

function strictKey(value: unknown): unknown {
  return value;
}

function caselessKey(value: unknown): unknown {
  return (textOf(value) ?? (value === true ? '1' : '')).toUpperCase().toLowerCase();
}

/** A test for the values that stand more than once among these. As in Laravel, containers never do. */
function repeatedAmong(values: readonly unknown[], { keyOf }: Distinctness): (value: unknown) => boolean {
  if (keyOf === looseKey && values.some((value) => value === null || typeof value === 'boolean')) {
    // These equal values that are not equal to each other, so no one key can stand for them.
    const counter = new LooseCounter(values.filter((item) => !isContainer(item)));
    return (item) => !isContainer(item) && counter.count(item) > 1;
  }
  const scalarKey = (value: unknown): unknown =>
    value === undefined || isContainer(value) ? undefined : keyOf(value);
  const repeated = repeatedKeys(values, scalarKey);
  return (item) => repeated.size > 0 && repeated.has(scalarKey(item));
}

function isDistinct(value: unknown, params: Distinctness, context: RuleContext): boolean {
  const { rows } = params;
  if (rows === undefined) return !Array.isArray(value) || !value.some(repeatedAmong(value, params));
  return !context.memo(params, () => repeatedAmong(context.all(rows, 0), params))(value);
}

export const distinctRule = builtIn({
  name: 'distinct',
  takes: ['=strict|ignore_case*'],
  parse: (options, { declared }): Distinctness => ({
    rows: declared.includes(EACH)
      ? { text: formatPath(declared), segments: declared, many: true }
      : undefined,
    keyOf: options.includes('ignore_case') ? caselessKey : options.includes('strict') ? strictKey : looseKey,
  }),
  passes: isDistinct,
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
