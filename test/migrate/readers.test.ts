import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { before as swaggerPlugin } from '@nestjs/swagger/plugin';
import { targetConstructorToSchema } from 'class-validator-jsonschema';
import { describe, expect, it, vi } from 'vitest';
import { start } from '../e2e/app.js';
import { folderOf, withImports } from './folder.js';

vi.setConfig({ testTimeout: 120_000 });

const dto = (name: string) => withImports(`export class ${name} { @IsString() a: string }`);

describe('a front end', () => {
  const files = {
    'package.json': '{ "workspaces": ["*"] }',
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@api/*": ["./api/*"] } } }',
    ...Object.fromEntries(
      ['Form', 'Aliased', 'Packaged', 'Typed', 'Elided', 'Server'].map((name) => [
        `api/${name}.ts`,
        dto(name),
      ]),
    ),
    'shared/package.json': '{ "name": "@shop/shared", "main": "dist/index.js" }',
    'shared/src/index.ts': "export * from '../../api/Packaged';",
    'web/form.tsx':
      "import { Form } from '../api/Form';\nimport type { Typed } from '../api/Typed';\nuse(Form as Typed);",
    'web/page.vue': '<script lang="ts">import { Packaged } from \'@shop/shared\'; use(Packaged);</script>',
    'web/service.ts': `import { Injectable } from '@angular/core';
      import { Aliased } from '@api/Aliased';
      import { Elided } from '@api/Elided';
      class Own extends Aliased implements Elided { other?: Elided }`,
  };

  it('keeps the files that it loads, and is named', async () => {
    const app = folderOf(files);
    const report = await app.migrate(['--write'], 'api');
    expect(report.match(/(?<=front end \()[^)]*|\w+(?=\.a\n)/g)).toEqual([
      ...['web/form.tsx', 'Form', 'web/page.vue', 'Packaged', 'web/service.ts', 'Aliased'],
    ]);
    expect(report).toContain('Rewrote 3 of 6');
    expect(app.read('api/Form.ts')).toBe(dto('Form'));
  });

  it('is passed over with the flag, and still named', async () => {
    const report = await folderOf(files).migrate(['--ignore-readers'], 'api');
    expect(report).toMatch(/though something else reads them:\nA front end[^]*Would rewrite 6 of 6/);
  });
});

describe("Swagger's plugin", () => {
  const source = `import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty, PartialType } from '@nestjs/swagger';
${withImports(`
const MOST = 30;
export class Booking {
  @ApiProperty({ example: 'Kim' }) @IsString() @Length(2, MOST) name: string;
  @IsOptional() @IsEmail() @MaxLength(80) email?: string;
  @IsInt() @Min(1) @Max(8) guests: number;
  @IsOptional() @IsIn(['in', 'out']) area?: string;
  @IsUUID() table: string;
  @Matches(/^[A-Z]{3}\\d*$/) code: string;
  @ArrayNotEmpty() @ArrayMaxSize(3) @ArrayUnique() @MaxLength(9, { each: true }) dishes: string[];
  @IsArray() @IsIn(['a', 'b'], { each: true }) courses: string[];
  @IsUrl() site: string;
  @Matches(/^a/i) mark: string;
}
class Change extends PartialType(Booking) {}`)}
@Controller()
export class Bookings {
  @Post('a') create(@Body() booking: Booking) {}
  @Post('b') change(@Body() change: Change) {}
}`;
  const cli = '{ "compilerOptions": { "plugins": ["@nestjs/swagger"] } }';

  it('writes the same document after the command, with no change to the routes', async () => {
    const app = folderOf({ 'nest-cli.json': cli, 'booking.dto.ts': source });
    const schemas = async () => {
      const { Bookings } = await app.load('booking.dto.ts', (program) => ({
        before: [swaggerPlugin({ esmCompatible: true }, program)],
      }));
      const { app: nest } = await start('express', { options: null, controllers: [Bookings] });
      return SwaggerModule.createDocument(nest, new DocumentBuilder().build()).components!.schemas;
    };
    const expected = await schemas();
    expect(expected).toMatchObject({ Change: { properties: { guests: { maximum: 8 } } } });
    const report = await app.migrate();
    expect(report).toMatch(
      /Swagger's plugin \(nest-cli.json\) would lose.*\n {2}Booking.site\n {2}Booking.mark\n\nRewrote 8 of 10/,
    );
    expect(await schemas()).toEqual(expected);
  });

  it('keeps every limit where its findings are loaded late, and none in a file that it does not read', async () => {
    const limited = withImports('class A { @MaxLength(3) a: string; @IsString() b: string }');
    const app = folderOf({
      'nest-cli.json': cli,
      'main.ts': 'SwaggerModule.loadPluginMetadata(metadata);',
      'a.dto.ts': limited,
      'b.ts': limited,
    });
    expect(await app.migrate()).toContain('Rewrote 3 of 4');
  });
});

it('leaves class-validator-jsonschema the same schemas', async () => {
  const app = folderOf({
    'schemas.ts': "import { validationMetadatasToSchemas } from 'class-validator-jsonschema';",
    'a.ts': `import { JSONSchema } from 'class-validator-jsonschema';\n${withImports(`
      export class Plain { @JSONSchema({ description: 'A.' }) @IsString() a: string; @IsOptional() @IsNumber() b?: number }
      export class Limited { @IsString() a: string; @IsIn(['x']) b: string }`)}`,
  });
  const schemas = async () =>
    Object.values<new () => object>(await app.load('a.ts')).map((type) => targetConstructorToSchema(type));
  const expected = await schemas();
  expect(await app.migrate()).toMatch(
    /class-validator-jsonschema \(schemas.ts\) would lose[^]*Limited.b\n\nRewrote 2 of 4/,
  );
  expect(app.read('a.ts')).toContain("@IsOptional() @Rules('numeric:strict') b");
  expect(await schemas()).toEqual(expected);
});

it("leaves all to an app that reads class-validator's storage itself", async () => {
  const app = folderOf({
    'a.ts': dto('A'),
    'own.ts': "import { getMetadataStorage } from 'class-validator';\ngetMetadataStorage();",
  });
  expect(await app.migrate()).toMatch(/getMetadataStorage\(\) \(own.ts\)[^]*Rewrote 0 of 1/);
});
