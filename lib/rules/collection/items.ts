import { EACH } from '../../base/path.js';
import { isContainer } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import { LooseCounter } from '../comparison/loose.js';
import { rowsAt, type RowsContext, type RowsRef } from './rows.js';

/** How many of `wanted` the container holds; NaN if it is no container. */
function countHeld(value: unknown, wanted: readonly string[]): number {
  if (!isContainer(value)) return NaN;
  const items = new LooseCounter(Object.values(value));
  return wanted.filter((text) => items.count(text) > 0).length;
}

function isInSource(value: unknown, source: RowsRef, context: RuleContext): boolean {
  const count = (): LooseCounter => new LooseCounter(context.all(source.ref, source.pinned).flat());
  return (context as RowsContext).aboutRows(source, count).count(value) > 0;
}

export const itemRules = [
  builtIn({
    name: 'contains',
    takes: ['text+'],
    passes: (value, wanted) => countHeld(value, wanted) === wanted.length,
    message: 'The :attribute field has to include: :values.',
    doc: {
      summary: 'A list with all of these in it.',
      example: 'contains:a',
      passes: ['a', 'b'],
      fails: ['b'],
    },
  }),
  builtIn({
    name: 'doesnt_contain',
    takes: ['text+'],
    passes: (value, unwanted) => countHeld(value, unwanted) === 0,
    message: 'The :attribute field cannot include any of: :values.',
    doc: {
      summary: 'A list with none of these in it.',
      example: 'doesnt_contain:a',
      passes: ['b'],
      fails: ['a'],
    },
  }),
  builtIn({
    name: 'in_array',
    takes: ['field'],
    parse([path], field): RowsRef {
      const ref = field.ref(path);
      // The last `*` is the list that is searched. Those before it are the field's row while the paths agree.
      const outer = ref.segments.slice(0, Math.max(0, ref.segments.lastIndexOf(EACH)));
      const parting = outer.findIndex((segment, index) => segment !== field.segments[index]);
      const shared = parting === -1 ? outer : outer.slice(0, parting);
      return rowsAt('in_array', ref.segments, shared);
    },
    passes: isInSource,
    involves: ({ ref }) => [ref],
    placeholders: ({ ref }) => ({ other: (context) => (context as RowsContext).pathOf(ref) }),
    message: 'The :attribute field must be one of the values in :other.',
    doc: {
      summary: "One of another field's values.",
      example: 'in_array:other.*',
      with: { other: [1, 2] },
      passes: 2,
      fails: 3,
    },
  }),
] as const;
