import { textOf } from '../../base/values.js';
import { builtIn } from '../../definition/rule.js';

function affix(
  method: 'startsWith' | 'endsWith',
  wanted: boolean,
): (value: unknown, affixes: readonly string[]) => boolean {
  return (value, affixes) => {
    const text = textOf(value);
    return text !== undefined && affixes.some((part) => part !== '' && text[method](part)) === wanted;
  };
}

export const affixRules = [
  builtIn({
    name: 'starts_with',
    takes: ['text+'],
    gives: 'text',
    passes: affix('startsWith', true),
    message: 'The :attribute field must begin with one of: :values.',
    doc: {
      summary: 'Begins with one of these.',
      example: 'starts_with:SKU-,ID-',
      passes: 'SKU-1',
      fails: '1',
    },
  }),
  builtIn({
    name: 'ends_with',
    takes: ['text+'],
    gives: 'text',
    passes: affix('endsWith', true),
    message: 'The :attribute field must end in one of: :values.',
    doc: { summary: 'Ends with one of these.', example: 'ends_with:.pdf', passes: 'a.pdf', fails: 'a.doc' },
  }),
  builtIn({
    name: 'doesnt_start_with',
    takes: ['text+'],
    gives: 'text',
    passes: affix('startsWith', false),
    message: 'The :attribute field cannot begin with any of: :values.',
    doc: { summary: 'Begins with none of these.', example: 'doesnt_start_with:_', passes: 'a', fails: '_a' },
  }),
  builtIn({
    name: 'doesnt_end_with',
    takes: ['text+'],
    gives: 'text',
    passes: affix('endsWith', false),
    message: 'The :attribute field cannot end in any of: :values.',
    doc: { summary: 'Ends with none of these.', example: 'doesnt_end_with:/', passes: 'a', fails: 'a/' },
  }),
] as const;
