import 'reflect-metadata';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Body, ClassSerializerInterceptor, Controller, Get, Post, UseInterceptors } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { before as swaggerPlugin } from '@nestjs/swagger/plugin';
import vine from '@vinejs/vine';
import { plainToInstance, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as nestjsZod from 'nestjs-zod';
import { createZodDto, ZodSerializerDto, ZodSerializerInterceptor } from 'nestjs-zod';
import { DataSource, EntitySchema } from 'typeorm';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { z } from 'zod';
import * as rulebase from '../../lib/index.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { start } from '../e2e/app.js';
import { read, root } from './markdown.js';

// Each cell of the README's comparison is what one of these returns, having run the library.

const { compile, Rule } = rulebase;
const yes = (holds: boolean) => (holds ? 'yes' : 'no');

function withProgram<T>(sources: string[], use: (program: ts.Program, files: ts.SourceFile[]) => T) {
  const folder = mkdtempSync(path.join(root, 'test/docs/.examples-'));
  try {
    const names = sources.map((_, index) => path.join(folder, `${index}.dto.ts`));
    names.forEach((name, index) => writeFileSync(name, sources[index]));
    const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
    const program = ts.createProgram(names, {
      ...ts.parseJsonConfigFileContent(config, ts.sys, root).options,
      noEmit: false,
    });
    return use(
      program,
      names.map((name) => program.getSourceFile(name)!),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function types() {
  const sources = (type: string) => [
    `import { compile } from 'nestjs-rulebase';
     export const age: ${type} = compile({ age: 'required|integer' }).validateSync({}).data!.age;`,
    `import { IsInt } from 'class-validator';
     export class Person { @IsInt() age!: ${type} }`,
    `import { createZodDto } from 'nestjs-zod'; import { z } from 'zod';
     export const age: ${type} = new (createZodDto(z.object({ age: z.int() })))().age;`,
    `import vine from '@vinejs/vine';
     export const age: ${type} = (await vine.create({ age: vine.number() }).validate({})).age;`,
  ];
  const compiles = withProgram([...sources('number'), ...sources('string')], (program, files) =>
    files.map((file) => program.getSemanticDiagnostics(file).length === 0),
  );
  expect(compiles.slice(0, 4)).toEqual([true, true, true, true]);
  return compiles.slice(4).map((wrongTypeCompiles) => yes(!wrongTypeCompiles));
}

function emittedWithPlugin() {
  const source = "import { Max } from 'class-validator';\nexport class Person { @Max(77) age!: number }";
  return withProgram([source], (program, [file]) => {
    let code = '';
    program.emit(file, (_name, text) => (code = text), undefined, false, {
      before: [swaggerPlugin({}, program)],
    });
    return code;
  });
}

async function swagger() {
  class Checked {
    @cv.Max(77) age!: number;
  }
  class Zod extends createZodDto(z.object({ age: z.number().max(77) })) {}
  @Controller()
  class People {
    @Post('ours') @rulebase.ValidateRequest({ age: 'integer|max:77' }) ours() {}
    @Post('checked') checked(@Body() _body: Checked) {}
    @Post('zod') zod(@Body() _body: Zod) {}
  }
  const { app } = await start('express', { controllers: [People] });
  const { paths, components } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  const hasLimit = (schema: unknown) => JSON.stringify(schema).includes('"maximum":77');
  const { Checked: checked, Zod: zod } = components!.schemas!;
  return [
    yes(hasLimit(paths['/ours'])),
    hasLimit(checked) ? 'yes' : emittedWithPlugin().includes('maximum: 77') ? "with Nest's CLI plugin" : 'no',
    yes(hasLimit(zod)),
    hasLimit(vine.create({ age: vine.number().max(77) }).toJSONSchema()) ? 'as JSON Schema' : 'no',
  ];
}

/** The code of each cell, if it takes 18 and refuses 17 and 18.5. */
async function field() {
  class Adult {
    @cv.IsInt() @cv.Min(18) age!: number;
  }
  const takers: [string, (input: object) => unknown][] = [
    [
      "`'required\\|integer\\|min:18'`",
      (input) => compile({ age: 'required|integer|min:18' }).validateSync(input).valid,
    ],
    ['`@IsInt() @Min(18)`', (input) => cv.validateSync(plainToInstance(Adult, input)).length === 0],
    [
      '`z.int().min(18)`',
      (input) => createZodDto(z.object({ age: z.int().min(18) })).schema.safeParse(input).success,
    ],
    [
      '`vine.number().withoutDecimals().min(18)`',
      async (input) =>
        (await vine.create({ age: vine.number().withoutDecimals().min(18) }).tryValidate(input))[0] === null,
    ],
  ];
  for (const [, takes] of takers)
    expect(await Promise.all([18, 17, 18.5, undefined].map((age) => takes({ age })))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  return takers.map(([code]) => code);
}

async function unions() {
  const input = { block: { type: 'image', width: 'wide' } };
  class Image {
    @cv.IsInt() width!: number;
  }
  class Page {
    @cv.ValidateNested()
    @Type(() => Object, { discriminator: { property: 'type', subTypes: [{ name: 'image', value: Image }] } })
    block!: Image;
  }
  const ours = compile({ block: Rule.variant('type', { image: { width: 'integer' } }) }).validateSync(input);
  const [checked] = cv.validateSync(plainToInstance(Page, structuredClone(input)));
  const zod = z.object({
    block: z.discriminatedUnion('type', [z.object({ type: z.literal('image'), width: z.int() })]),
  });
  const image = vine.union.if((block) => block.type === 'image', vine.object({ width: vine.number() }));
  const [error] = await vine.create({ block: vine.union([image]) }).tryValidate(input);
  return [
    ours.errors?.issues[0].path,
    `${checked.property}.${checked.children?.[0].property}`,
    zod.safeParse(input).error?.issues[0].path.join('.'),
    error?.messages[0].field,
  ].map((at) => yes(at === 'block.width'));
}

function namesOf(value: object | null): string[] {
  return value === null
    ? []
    : [...Object.getOwnPropertyNames(value), ...namesOf(Object.getPrototypeOf(value))];
}

async function database() {
  let queries = 0;
  const columns = { id: { type: Number, primary: true } };
  const entities = [new EntitySchema({ name: 'products', columns })];
  const source = await new DataSource({ type: 'sqljs', entities, synchronize: true }).initialize();
  const ids = Array.from({ length: 50 }, (_, index) => index + 1);
  await source.manager.insert(
    'products',
    ids.slice(1).map((id) => ({ id })),
  );
  const order = compile({ 'ids.*': 'exists:products,id' }, { database: new TypeOrmDatabase(source) });
  // The first call also reads the catalogue.
  await order.validate({ ids: [2] });
  source.logger.logQuery = () => queries++;
  expect((await order.validate({ ids })).errors?.issues.map(({ path }) => path)).toEqual(['ids.0']);
  const ours = `yes, ${queries} query for ${ids.length} ids`;
  await source.destroy();
  const offers = (...apis: object[]) =>
    yes(apis.flatMap(namesOf).some((name) => /^(is)?(exists|unique)$/i.test(name)));
  expect(offers(Rule)).toBe('yes');
  return [ours, offers(cv), offers(nestjsZod, z, z.string()), offers(vine, vine.string())];
}

async function responses() {
  class Checked {
    @cv.IsInt() age: unknown = 'old';
  }
  class Ours {
    @rulebase.Rules('integer') age: unknown = 'old';
  }
  @Controller()
  class People {
    @Get('ours') @rulebase.Responds(Ours) ours(): Ours {
      return new Ours();
    }
    @Get('checked') @UseInterceptors(ClassSerializerInterceptor) checked(): Checked {
      return new Checked();
    }
    @Get('zod')
    @UseInterceptors(ZodSerializerInterceptor)
    @ZodSerializerDto(createZodDto(z.object({ age: z.int() })))
    zod() {
      return { age: 'old' };
    }
  }
  const { send } = await start('express', { controllers: [People] });
  const statuses = await Promise.all(
    ['ours', 'checked', 'zod'].map(async (route) => (await send(`GET /${route}`)).status),
  );
  const hasInterceptor = namesOf(await import('@vinejs/vine')).some((name) =>
    /interceptor|response/i.test(name),
  );
  return [...statuses.map((status) => ({ 200: 'no', 500: 'yes' })[status]), yes(hasInterceptor)];
}

const ROWS: Record<string, () => unknown> = {
  "An adult's age": field,
  'The type follows from the checks': types,
  'A limit reaches Swagger': swagger,
  'Has `exists` and `unique`': database,
  'A tagged union names the bad field': unions,
  'Checks responses': responses,
};

const [, , ...rows] = /(^\|.*\n)+/m
  .exec(read('README.md').split('## Beside the others')[1])![0]
  .trim()
  .split('\n')
  .map((row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );

it.each(rows)('%s', { timeout: 180_000 }, async (title, ...cells) => {
  expect(await ROWS[title]()).toEqual(cells);
});

it('shows every row that is run', () => expect(rows.map(([title]) => title)).toEqual(Object.keys(ROWS)));
