import { builtIn } from '../../definition/rule.js';
import { affixRules } from './affixes.js';
import { characterRules } from './characters.js';
import { syntaxRules } from './formats.js';

export const textRules = [
  builtIn({
    name: 'string',
    takes: [],
    gives: 'string',
    lane: 'string',
    passes: (value) => typeof value === 'string',
    jsonSchema: () => ({}),
    message: 'The :attribute field must be text.',
    doc: { summary: 'Text.', example: 'string', passes: 'a', fails: 1 },
  }),
  ...characterRules,
  ...affixRules,
  ...syntaxRules,
] as const;
