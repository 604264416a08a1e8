import { compile, Rule, rules, type CheckedRules, type RuleSet } from 'nestjs-rulebase/core';

rules({
  fine: 'required|string',
  // @ts-expect-error Unknown rule 'requierd'
  typo: 'requierd|string',
  // @ts-expect-error Rule 'min' needs a number, not 'abc'
  word: 'integer|min:abc',
  // @ts-expect-error Rule 'max' needs a number, not ''
  empty: 'max:',
  // @ts-expect-error Rule 'max' needs a number
  bare: 'max',
  // @ts-expect-error Rule 'between' needs a number
  few: 'between:1',
  // @ts-expect-error Rule 'string' has no use for '5'
  many: 'string:5',
  // @ts-expect-error Rule 'digits' needs a whole number, not '1.5'
  fraction: 'digits:1.5',
  // @ts-expect-error Rule 'alpha' needs one of ascii, not 'asci'
  choice: 'alpha:asci',
  // @ts-expect-error not 'dsn'
  style: 'email:rfc,dsn',
  // @ts-expect-error Rule 'required_if' needs a value
  condition: 'required_if:status',
  // @ts-expect-error Rule 'same' needs a field
  other: 'same',
  // @ts-expect-error Unknown rule 'b/'
  pattern: 'string|regex:/a|b/',
  // @ts-expect-error Unknown rule 'strng'
  listed: ['required', 'strng', Rule.min(1)],
  // @ts-expect-error Unknown rule 'emial'
  'nested.*.path': ['emial', (value, fail) => value || fail()],
});

// The words of Zod and class-validator
rules({
  // @ts-expect-error Unknown rule 'optional'. A field is optional unless it has
  zod: 'string|optional',
  // @ts-expect-error Unknown rule 'z.number()'. Write
  called: 'z.number()',
  // @ts-expect-error Unknown rule 'IsNotEmpty'. Write
  decorator: 'IsNotEmpty',
  // @ts-expect-error Unknown rule '@IsEmail()'. Did you mean
  ours: '@IsEmail()',
});

// @ts-expect-error Unknown rule 'intger'
compile({ a: 'intger' });
// @ts-expect-error Unknown rule 'intger'
compile({ a: 'intger' }, { unknown: 'reject' });
// @ts-expect-error Unknown rule 'nulable'
rules({ a: Math.random() < 0.5 ? 'required' : 'nulable' });
// @ts-expect-error Unknown rule 'strng'
rules({ a: `strng|max:${Math.random()}` });
// @ts-expect-error Unknown rule 'strng'
Rule.when(true, 'strng');
// @ts-expect-error Unknown rule 'strng'
Rule.when(true, 'string', { a: 'strng' });
// @ts-expect-error Unknown rule 'strng'
Rule.anyOf(['integer', ['required', 'strng']]);
// @ts-expect-error Unknown rule 'strng'
Rule.forEach(() => ({ a: 'strng' }));
// @ts-expect-error not assignable
rules({ a: 5 });

const strict = <const R extends RuleSet>(ruleSet: CheckedRules<R>) =>
  compile<R>(ruleSet, { unknown: 'reject' });
// @ts-expect-error Unknown rule 'strng'
strict({ a: 'strng' });

declare const text: string;
declare const count: number;

rules({
  spellings: 'Required|alpha-dash:ASCII|AlphaNum| max: 5 |int|',
  numbers: 'between:-1.5,1e3|min:.5|digits:04|decimal:0,2',
  patterns: ['regex:/^(a|b),c$/', 'not_regex:x|y', /a|b/],
  operators: 'required_when:age,<=,18|required_when:age,=,1|required_when:age,!=,2',
  quoted: 'required_if:kind,"a,b"',
  built: text,
  joined: 'required|' + text,
  tail: `required|${text}`,
  holes: `between:${count},${count}|digits:${count}|unique:users,email,${text}|between:${text}|email:${text}`,
  spread: ['required', ...text.split('|')],
});
