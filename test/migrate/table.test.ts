import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync, type ValidationError } from 'class-validator';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { compile, Rule } from '../../lib/index.js';
import { TABLE } from '../../lib/migrate/translate/table.js';
import { read } from '../docs/markdown.js';
import { folderOf, withImports } from './folder.js';
import { VALUES } from './values.js';
import { seeded } from '../seed.js';

/** The code in each cell of the table under a heading of the guide. */
function tableUnder(heading: string) {
  const [table] = /(^\|.*\n)+/m.exec(read('docs/details/class-validator.md').split(`# ${heading}\n`)[1])!;
  const codeIn = (cell: string) =>
    [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code.replaceAll('\\|', '|'));
  return table
    .trim()
    .split('\n')
    .slice(2)
    .map((row) =>
      row
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map(codeIn),
    );
}

const rows = tableUnder('The table').flatMap(([from, to]) =>
  from.map((decorators, index) => ({ decorators, rules: to[index] })),
);

// Decorators that meet by chance, to find two that are each exact and are not so together.
const pool = [
  ...[
    '@IsOptional()',
    '@IsOptional()',
    '@IsNotEmpty()',
    '@IsDefined()',
    '@IsString()',
    '@IsInt()',
    '@IsNumber()',
    '@IsBoolean()',
  ],
  ...[
    '@Min(0)',
    '@Max(5)',
    '@IsPositive()',
    '@MinLength(0)',
    '@Length(1, 3)',
    '@Matches(/^a*$/g)',
    "@Matches('^A', 'i')",
    '@IsEmail()',
    '@IsBase64()',
  ],
  ...[
    "@IsIn(['1', '', 'a'])",
    "@IsIn(['0', '1'])",
    '@IsIn([0, 1])',
    '@IsIn([null, true])',
    '@IsEnum(StringEnum)',
    '@IsEnum(NumericEnum)',
    '@Equals(true)',
  ],
  ...[
    '@IsArray()',
    '@IsArray()',
    '@ArrayUnique()',
    '@ArrayMaxSize(LIMIT)',
    '@IsObject()',
    '@IsNotEmptyObject()',
    '@IsOptional({ each: true })',
  ],
  ...[
    '@IsString({ each: true })',
    '@IsNotEmpty({ each: true })',
    '@IsInt({ each: true })',
    '@IsEnum(StringEnum, { each: true })',
    '@IsArray({ each: true })',
    '@IsDefined({ each: true })',
  ],
  ...[
    "@IsString({ message: '!text' })",
    "@IsNotEmpty({ message: '!empty' })",
    "@Max(2, { message: '!much', each: true })",
    '@Expose()',
  ],
  ...[
    '@ValidateIf((o) => o.other)',
    '@ValidateIf((_, value) => value !== null)',
    '@ValidateNested() @Type(() => Address)',
  ],
  ...[
    '@Type(() => Number)',
    '@Type(() => String)',
    '@Type(() => Boolean)',
    "@Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))",
  ],
];
const mixes = fc
  .sample(fc.shuffledSubarray(pool, { minLength: 2, maxLength: 4 }), {
    seed: seeded(14),
    numRuns: 200,
  })
  .map((decorators) => decorators.join(' '))
  .filter((decorators) => decorators.split('@Type').length <= 2);

// One message on every decorator is the only way that a custom message is rewritten.
const worded = [
  "@IsArray({ message: '!list' }) @ArrayMaxSize(1, { message: '!list' }) @IsString({ each: true, message: '!list' })",
  "@IsOptional() @IsInt({ message: '!count' }) @Min(1, { message: '!count' }) @Max(5, { message: '!count' })",
  "@IsString({ message: '!code' }) @Length(1, 3, { message: '!code' }) @IsNotEmpty({ message: '!code' })",
];

const all = [...rows.map(({ decorators }) => decorators), ...worded, ...mixes];
const app = folderOf({
  'dtos.ts': withImports(
    [
      'const LIMIT = 2;',
      "enum StringEnum { Draft = 'draft', A = 'a' }",
      'enum NumericEnum { Low, High }',
      'class Address { @IsString() @IsNotEmpty() city: string; }',
      ...all.map(
        (decorators, index) =>
          `export class Dto${index} { @Allow() other: unknown; ${decorators} value: unknown; }`,
      ),
      'export class Initialised { @Expose() @IsInt() @Min(1) value: number = 1; }',
      'export class Outer { @IsOptional() @IsArray() @ValidateNested({ each: true }) @Type(() => Address) value?: Address[]; @IsString() other: string }',
    ].join('\n'),
  ),
});

type Class = new () => object;
let before: Record<string, Class>;
let after: Record<string, Class>;

beforeAll(async () => {
  before = await app.load('dtos.ts');
  await app.migrate();
  after = await app.load('dtos.ts');
});

const lineOf = (index: number) =>
  app
    .read('dtos.ts')
    .split('\n')
    .find((line) => line.includes(`class Dto${index} `))!;
const plain = (data: unknown) =>
  JSON.stringify(data, (_key, value) =>
    value?.constructor && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort())
      : value,
  );

const OPTIONS: ValidationPipeOptions[] = [
  { whitelist: true },
  { stopAtFirstError: true, forbidUnknownValues: true },
  { whitelist: true, forbidNonWhitelisted: true, skipMissingProperties: true },
  { skipNullProperties: true, transformOptions: { enableImplicitConversion: true } },
  { skipUndefinedProperties: true, always: true, strictGroups: true, transform: false },
];

/** Each failing path, with the messages that the app wrote. Those start with `!`. */
function failures(errors: ValidationError[], prefix = ''): unknown[] {
  return errors.flatMap(({ property, constraints, children = [] }) => [
    ...(constraints
      ? [[prefix + property, ...new Set(Object.values(constraints).filter((text) => text[0] === '!'))]]
      : []),
    ...failures(children, `${prefix}${property}.`),
  ]);
}

const refusal = (errors: ValidationError[]) => `refused ${JSON.stringify(failures(errors).sort())}`;

/** The pipe and the app's own call, with each set of options. */
const WAYS = OPTIONS.flatMap((options) => {
  const pipe = new ValidationPipe({ transform: true, ...options, exceptionFactory: refusal });
  return [
    (metatype: Class, input: object) =>
      pipe
        .transform(structuredClone(input), { type: 'body', metatype })
        .then(plain, (error) => (typeof error === 'string' ? error : 'threw')),
    async (type: Class, input: object) => {
      const object = plainToInstance(type, structuredClone(input), options.transformOptions);
      const errors = await Promise.resolve()
        .then(() => validateSync(object, options))
        .catch(() => undefined);
      return errors ? (errors.length > 0 ? `${refusal(errors)} ` : '') + plain(object) : 'threw';
    },
  ];
});

/** The inputs on which the rules differ from the decorators: under a pipe, in the app's own call, or alone. */
async function differences(name: string, decorators = '') {
  const [old, rewritten] = [before[name], after[name]];
  // On its own the library converts by `@Type` after the rules, and it cannot run a decorator that stays.
  const alone = /@(Type|ValidateIf)|^$/.test(decorators) ? undefined : compile(rewritten, { blank: 'value' });
  const found = [];
  const verdicts = new Set<string>();
  for (const other of decorators.includes('o.other') ? ['a', ''] : ['a']) {
    for (const [at, value] of VALUES.entries()) {
      const input = value === undefined ? { other } : { other, value };
      // Every value goes the first way and one more. A missing value and `null` go all ways.
      for (const way of value == null || decorators === ''
        ? WAYS.keys()
        : [0, 1 + ((at + name.length + decorators.length) % (WAYS.length - 1))]) {
        const sent = way === 0 || at % 3 > 0 ? input : { ...input, unknown: 1 };
        const expected = await WAYS[way](old, sent);
        // class-validator throws on a lone surrogate in an address.
        if (expected === 'threw') continue;
        const actual = await WAYS[way](rewritten, sent);
        if (actual !== expected) found.push({ way, value, expected, actual });
        if (way > 0) continue;
        const verdict = expected.startsWith('refused') ? 'refused' : expected;
        verdicts.add(verdict === 'refused' ? verdict : 'taken');
        const result = alone?.validateSync(input);
        const byItself = result && (result.valid ? plain(result.data) : 'refused');
        if (byItself && byItself !== verdict) found.push({ value, expected, byItself });
      }
    }
  }
  return { found, verdicts };
}

describe.each(rows.map((row, index) => ({ ...row, index })))(
  '$decorators',
  ({ decorators, rules, index }) => {
    it('becomes what the guide says, with the same verdicts and output', async () => {
      expect(lineOf(index).split('other: unknown;')[1]).toContain(`@Rules(${rules}) `);
      const { found, verdicts } = await differences(`Dto${index}`, decorators);
      expect(found).toEqual([]);
      expect(verdicts.size).toBe(['@IsOptional()', '@Allow()'].includes(decorators) ? 1 : 2);
    });
  },
);

it('has every decorator that the command knows in the guide', () => {
  expect(
    Object.keys(TABLE).filter((name) => !rows.some(({ decorators }) => decorators.includes(`@${name}(`))),
  ).toEqual([]);
});

it('keeps the verdicts of decorators in any company', { timeout: 600_000 }, async () => {
  const rewritten = [...worded, ...mixes]
    .map((_, index) => rows.length + index)
    .filter((index) => lineOf(index).split('@Rules').length === 3);
  expect(rewritten.length).toBeGreaterThan(mixes.length / 3);
  expect(rewritten.slice(0, worded.length)).toEqual(worded.map((_, index) => rows.length + index));
  const wrong = [];
  for (const index of rewritten) {
    const { found } = await differences(`Dto${index}`, all[index]);
    if (found.length > 0) wrong.push(`${all[index]}\n${lineOf(index)}\n${JSON.stringify(found.slice(0, 2))}`);
  }
  expect(wrong).toEqual([]);
});

it.each(['Initialised', 'Outer'])('keeps the verdicts, the objects and the paths of %s', async (name) => {
  expect(app.read('dtos.ts')).toMatch(new RegExp(`class ${name} .*@Rules`));
  expect((await differences(name)).found).toEqual([]);
});

it('writes code that compiles', () => expect(app.typeErrors('dtos.ts')).toEqual([]));

it.each(tableUnder('Shorter, and not the same'))(
  '%s differs from %s as the guide says',
  ([exact], [short], third) => {
    enum NumericEnum {
      Low,
    }
    const takes = (rules: string, value: unknown) => {
      const field = new Function('Rule', 'NumericEnum', `return ${rules}`)(Rule, NumericEnum);
      return compile({ value: field }, { blank: 'value' }).validateSync({ value }).valid;
    };
    const values = third.filter((code) => code !== 'Date').map((code) => JSON.parse(code));
    expect(values.map((value) => [takes(exact, value), takes(short, value)])).toEqual(
      values.map(() => [true, false]),
    );
    expect(values).not.toEqual([]);
  },
);
