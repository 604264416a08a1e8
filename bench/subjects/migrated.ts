import 'reflect-metadata';
import { ValidationPipe, type Type as Class } from '@nestjs/common';
import { Type } from 'class-transformer';
import * as cv from 'class-validator';
import { Rules } from 'nestjs-rulebase';
import { type Subject, timer } from '../harness/subject.js';

/** A property's decorators, and the rules that `migrate` writes for them. It leaves one that has none. */
type Row = readonly [decorators: PropertyDecorator[], rules?: string];

/** Nest's pipe with no call of class-validator, which no migration can get below. */
class Unchecked extends ValidationPipe {
  protected override validate(): never[] {
    return [];
  }
}

const text = (most: number): Row => [
  [cv.IsString(), cv.MaxLength(most)],
  `present|string|max_length:${most}`,
];
const count: Row = [[cv.IsInt(), cv.Min(1), cv.Max(99)], 'present|integer:strict|min:1|max:99'];
const email: Row = [[cv.IsEmail()], 'present|is:email'];
const flag: Row = [[cv.IsOptional(), cv.IsBoolean()], 'nullable|boolean:strict'];
const word: Row = [[cv.IsString()], 'present|string'];

function workloads(isMigrated: boolean): Record<string, () => [Class, object]> {
  const dto = (rows: Record<string, Row>): Class => {
    class Dto {}
    for (const [name, [decorators, rules]] of Object.entries(rows))
      Reflect.decorate(
        isMigrated && rules ? [Rules(rules) as PropertyDecorator] : decorators,
        Dto.prototype,
        name,
      );
    return Dto;
  };
  const signUp = (): Class =>
    dto({ name: text(100), city: text(40), email, password: text(72), age: count, news: flag });
  const kim = { name: 'Kim', city: 'Porto', email: 'kim@example.com', password: 'correct horse', age: 30 };
  return {
    whole: () => [signUp(), kim],
    invalid: () => [signUp(), { ...kim, email: 'kim', age: 0 }],
    // The least that a migration can gain, with unknown keys to strip.
    one: () => [
      dto({ name: word, site: [[cv.IsString(), cv.Contains('.')]] }),
      { name: 'Kim', site: 'a.pt', x: 1, y: 2 },
    ],
    nested() {
      const Item = dto({ sku: text(32), qty: count, gift: flag });
      const items: Row = [[cv.IsArray(), cv.ValidateNested({ each: true }), Type(() => Item)]];
      return [
        dto({ note: word, items }),
        { note: 'a', items: Array.from({ length: 10 }, (_, at) => ({ sku: `s${at}`, qty: 2 })) },
      ];
    },
  };
}

/** `others` is the number of further DTOs in the app. class-validator searches them all for each object. */
export async function create(name: string, workload: string, others: number): Promise<Subject> {
  const made = workloads(name === 'migrated');
  for (let index = 0; index < others; index++) made.whole();
  const [metatype, body] = made[workload]();
  const pipe = new (name === 'no checks' ? Unchecked : ValidationPipe)({
    transform: true,
    whitelist: name !== 'no checks',
  });
  let operations = 0;
  const run = (json: string): Promise<unknown> => {
    operations++;
    return pipe
      .transform(JSON.parse(json), { type: 'body', metatype })
      .catch((error) => error.getResponse().statusCode);
  };
  const time = timer([JSON.stringify(body)], run);
  return {
    answers: async () => JSON.stringify(await run(JSON.stringify(body))),
    async sample(milliseconds) {
      const start = process.cpuUsage();
      operations = 0;
      let spent = 0;
      // Counted in CPU time, so that a busy machine does not cut the warm-up short.
      while (spent < milliseconds * 1000) {
        await time(10);
        const { user, system } = process.cpuUsage(start);
        spent = user + system;
      }
      return (spent * 1000) / operations;
    },
  };
}
