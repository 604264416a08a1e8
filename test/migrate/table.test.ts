import { ValidationPipe } from '@nestjs/common';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { compile, Rule, Rules } from '../../lib/index.js';
import { TABLE } from '../../lib/migrate/translate/table.js';
import { read } from '../docs/markdown.js';
import { folderOf, withImports } from './folder.js';
import { VALUES } from './values.js';
import { seeded } from '../seed.js';

/** The code in each cell of the table under a heading of the guide. */
function tableUnder(heading: string) {
  const [table] = /(^\|.*\n)+/m.exec(read('docs/class-validator.md').split(`# ${heading}\n`)[1])!;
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
    "@IsString({ message: 'text' })",
    "@IsNotEmpty({ message: 'empty' })",
    "@Max(2, { message: 'much', each: true })",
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

const all = [...rows.map(({ decorators }) => decorators), ...mixes];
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
const pipe = new ValidationPipe({ whitelist: true, transform: true });

function piped(metatype: Class, input: object) {
  return pipe
    .transform(structuredClone(input), { type: 'body', metatype })
    .then(plain, (error) => (error.status === 400 ? 'refused' : 'threw'));
}

/** The inputs on which the rules differ from the decorators, whether the pipe runs them or this library alone. */
async function differences(index: number) {
  const [old, rewritten] = [before[`Dto${index}`], after[`Dto${index}`]];
  // On its own the library converts by `@Type` after the rules, as the guide says.
  const alone = /@Type\(\(\) => (?!Address)/.test(all[index])
    ? undefined
    : compile(rewritten, { blank: 'value' });
  const found = [];
  const verdicts = new Set<string>();
  for (const other of all[index].includes('o.other') ? ['a', ''] : ['a']) {
    for (const value of VALUES) {
      const input = value === undefined ? { other } : { other, value };
      const expected = await piped(old, input);
      // class-validator throws on a lone surrogate in an address.
      if (expected === 'threw') continue;
      verdicts.add(expected === 'refused' ? expected : 'taken');
      const underPipe = await piped(rewritten, input);
      if (underPipe !== expected) found.push({ value, expected, underPipe });
      const result = alone?.validateSync(input);
      const byItself = result && (result.valid ? plain(result.data) : 'refused');
      if (byItself && byItself !== expected) found.push({ value, expected, byItself });
    }
  }
  return { found, verdicts };
}

describe.each(rows.map((row, index) => ({ ...row, index })))(
  '$decorators',
  ({ decorators, rules, index }) => {
    it('becomes what the guide says, with the same verdicts and output', async () => {
      expect(lineOf(index).split('other: unknown;')[1]).toContain(`@Rules(${rules}) `);
      const { found, verdicts } = await differences(index);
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
  const rewritten = mixes
    .map((_, index) => rows.length + index)
    .filter((index) => lineOf(index).split('@Rules').length === 3);
  expect(rewritten.length).toBeGreaterThan(mixes.length / 3);
  const failures = [];
  for (const index of rewritten) {
    const { found } = await differences(index);
    if (found.length > 0)
      failures.push(`${all[index]}\n${lineOf(index)}\n${JSON.stringify(found.slice(0, 2))}`);
  }
  expect(failures).toEqual([]);
});

it('writes code that compiles', () => expect(app.typeErrors('dtos.ts')).toEqual([]));

it.each(tableUnder('Shorter, and not the same'))(
  '%s differs from %s as the guide says',
  ([exact], [short], third) => {
    enum NumericEnum {
      Low,
    }
    class Address {
      @Rules('string') city?: string;
    }
    const takes = (rules: string, value: unknown) => {
      const field = new Function('Rule', 'NumericEnum', 'Address', `return ${rules}`)(
        Rule,
        NumericEnum,
        Address,
      );
      return compile({ value: field }, { blank: 'value' }).validateSync({ value }).valid;
    };
    const values = third.filter((code) => code !== 'Date').map((code) => JSON.parse(code));
    expect(values.map((value) => [takes(exact, value), takes(short, value)])).toEqual(
      values.map(() => [true, false]),
    );
    expect(values).not.toEqual([]);
  },
);
