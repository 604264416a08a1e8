import { builtIn } from '../../definition/rule.js';

/** These check nothing and so never speak. The planner reads them as settings of their field. */
const silent = { message: '' } as const;

export const controlRules = [
  builtIn({
    ...silent,
    name: 'nullable',
    takes: [],
    presence: 'nullable',
    doc: { summary: '`null` skips all but the presence rules.', example: 'nullable|integer', passes: null },
  }),
  builtIn({
    ...silent,
    name: 'sometimes',
    takes: [],
    presence: 'sometimes',
    doc: { summary: 'An absent field skips every rule.', example: 'sometimes|required', passes: undefined },
  }),
  builtIn({
    ...silent,
    name: 'bail',
    takes: [],
    doc: { summary: 'The first failure ends the field.', example: 'bail|integer|min:1', passes: 1 },
  }),
  builtIn({
    ...silent,
    name: 'trim',
    takes: [],
    doc: { summary: 'Text is trimmed before any rule sees it.', example: 'trim|size:2', passes: ' PT ' },
  }),
  builtIn({
    ...silent,
    name: 'default',
    takes: ['raw'],
    presence: 'default',
    doc: {
      summary:
        'The value of an absent field, and of blank text that would not come out. Lists and objects are JSON.',
      example: 'required|integer|default:1',
      passes: undefined,
    },
  }),
] as const;
