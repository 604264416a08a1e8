import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../../lib/migrate/command.js';
import { folderOf, withImports } from './folder.js';

const USER = `// The users of the shop.
import { ApiProperty } from '@nestjs/swagger';
import {
  IsEmail,
  IsOptional, // for PATCH
  IsPhoneNumber,
  IsString,
  MaxLength,
} from 'class-validator';

export class User {
  /** Shown to others. */
  @IsOptional() // may be hidden
  @ApiProperty()
  // Room for a double name.
  @IsString()
  @MaxLength(40)
  name?: string;

  @ApiProperty() @IsEmail() @IsString() email:   string

  @IsString()
  @IsPhoneNumber()
  phone: string;
}`;

const REWRITTEN = `// The users of the shop.
import { ApiProperty } from '@nestjs/swagger';
import {
  // for PATCH
  IsPhoneNumber,
  IsString,
} from 'class-validator';
import { Rules } from 'nestjs-rulebase';

export class User {
  /** Shown to others. */
  @Rules('nullable|string|max_length:40') // may be hidden
  @ApiProperty()
  // Room for a double name.
  name?: string;

  @ApiProperty() @Rules('present|is:email') email:   string

  @IsString()
  @IsPhoneNumber()
  phone: string;
}`;

describe('the files', () => {
  it('keeps comments, layout and other decorators, and lists what is left at its new line', async () => {
    const app = folderOf({ 'user.ts': USER });
    const [report, forClients] = (await app.migrate()).split(/(?=\nClients will notice)/);
    expect(forClients).toMatch(/new wording[^]*keys of `constraints`/);
    expect(report).toBe(
      'Left to class-validator, which goes on checking them:\n' +
        'user.ts:21: User.phone: @IsPhoneNumber() has no rule with the same verdicts\n\n' +
        'Rewrote 2 of 3 properties, in 1 file.\n',
    );
    expect(app.read('user.ts')).toBe(REWRITTEN);
    expect(await app.migrate()).toContain('Rewrote 0 of 1 property, in 0 files.');
    expect(app.read('user.ts')).toBe(REWRITTEN);
  });

  it.each([
    ['Unix lines', (text: string) => text],
    ['Windows lines and a byte order mark', (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['far-apart changes', (text: string) => text.replace('export', `${'//\n'.repeat(9)}export`) + '\n'],
  ])('only prints a diff by default, which git can apply: %s', async (_name, shape) => {
    const app = folderOf({ 'user.ts': shape(USER) });
    const diff = await app.migrate([]);
    expect(diff).toContain('Would rewrite 2 of 3 properties, in 1 file. Add --write to do it.');
    expect(app.read('user.ts')).toBe(shape(USER));
    writeFileSync(path.join(app.root, 'diff'), diff);
    const env = { ...process.env, GIT_CEILING_DIRECTORIES: path.dirname(app.root) };
    execFileSync('git', ['-c', 'core.autocrlf=false', 'apply', '--whitespace=nowarn', 'diff'], {
      cwd: app.root,
      env,
    });
    expect(app.read('user.ts')).toBe(shape(REWRITTEN));
  });

  it('names a file that it cannot parse or read, and goes on with the others', async () => {
    const broken = withImports('class A {\n  @IsString() a: string;\n  @IsString( b: string;\n}');
    const latin = Buffer.from(withImports('class A { @IsString() a: string; } // é'), 'latin1');
    const app = folderOf({
      'broken.ts': broken,
      'latin.ts': latin,
      'deep/user.ts': USER,
      'node_modules/a/user.ts': USER,
    });
    expect(await app.migrate()).toMatch(
      /untouched:\nbroken.ts:4: cannot be parsed: .*\nlatin.ts:1: cannot be read: it is not UTF-8/,
    );
    expect(app.read('broken.ts')).toBe(broken);
    expect(readFileSync(path.join(app.root, 'latin.ts'))).toEqual(latin);
    expect(app.read('deep/user.ts')).toBe(REWRITTEN);
    expect(app.read('node_modules/a/user.ts')).toBe(USER);
  });

  it('follows the names and the style of each file', async () => {
    const cases = [
      [
        'import {IsIn as In} from "class-validator"\nclass Rule { @In(["a b"]) a: string }',
        'import {Rule as RulebaseRule, Rules} from "nestjs-rulebase"\nclass Rule { @Rules(["present", RulebaseRule.in(["a b"])]) a: string }',
      ],
      [
        "import * as cv from 'class-validator';\nclass A { @cv.IsString() a: string }",
        "import { Rules } from 'nestjs-rulebase';\nclass A { @Rules('present|string') a: string }",
      ],
      [
        "import { Rules as R } from 'nestjs-rulebase';\nimport { IsArray, IsString } from 'class-validator';\nclass A { @IsArray() @IsString({ each: true }) a: any }",
        "import { Rules as R, Rule } from 'nestjs-rulebase';\nclass A { @R(['present|array', Rule.each('string')]) a: any }",
      ],
      [
        "import { validate, IsDateString } from 'class-validator'; // checks\nclass A { @IsDateString() a: Date }",
        "import { validate } from 'class-validator'; // checks\nimport { Rules, type FieldRules } from 'nestjs-rulebase';\nclass A { @Rules<FieldRules>('present|is:iso8601') a: Date }",
      ],
      ["import { IsString } from 'other';\nclass A { @IsString() a: string }"],
    ];
    const app = folderOf(Object.fromEntries(cases.map(([source], index) => [`${index}.ts`, source])));
    await app.migrate();
    expect(cases.map((_, index) => app.read(`${index}.ts`))).toEqual(cases.map((each) => each.at(-1)));
  });

  it('sees a subclass outside the folder, and an enum behind a path alias', async () => {
    const app = folderOf({
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@app/*": ["./*"] } } }',
      'status.ts': "export enum Status { On = 'on' }",
      'in/base.ts': withImports(
        "import { Status } from '@app/status';\nexport class Base { @IsString() a: string; @IsEnum(Status) b: Status }",
      ),
      'sub.ts': withImports(
        "import { Base } from './in/base';\nclass Sub extends Base { @IsEmail() a: string }",
      ),
    });
    expect(await app.migrate(['--write'], 'in')).toContain('Base.a: it shares its decorators with Sub.a');
    expect(app.read('in/base.ts')).toContain(
      "@IsString() a: string; @Rules(['present', Rule.enum(Status)]) b",
    );
    expect(app.read('sub.ts')).not.toContain('Rules');
  });
});

describe('what is left', () => {
  const HEAD = `import { IntersectionType, PartialType } from '@nestjs/mapped-types';
import { Rules } from 'nestjs-rulebase';
import { Foreign, Unseen } from 'not-installed';
import { Code } from './custom';\n`;
  const inner = 'class B { @IsString() b: string }';
  const cases = [
    ['class A { @IsOptional() @Code() a: string }', '@Code() is a custom decorator'],
    ['class A { @IsOptional() @Foreign() a: string }', '@Foreign() is a custom decorator'],
    ['class A { @IsString() @Validate(Foreign) a: string }', '@Validate() has no rule'],
    ["class A { @IsEmail() @Rules('unique:users') a: string }", 'already has @Rules()'],
    [
      "class A { @IsString({ groups: ['x'] }) a: string; @IsInt() b: number }",
      'A.b: A is validated by groups',
    ],
    ["class A { @IsString({ message: () => 'x' }) a: string }", 'not constant text'],
    ["class A { @IsString({ message: 'Not $value' }) a: string }", 'has $value in its message'],
    ["class A { @IsString({ message: 'As in:min' }) a: string }", 'placeholder'],
    ['class A { @IsString(Foreign) a: string }', 'not written in place'],
    ['class A { @MaxLength(/* a tweet */ 280) a: string }', 'comment inside'],
    ['class A { @Max(Infinity) a: number }', 'has the limit Infinity'],
    ['class A { @IsNumber({ maxDecimalPlaces: 2 }) a: number }', 'options that no rule matches'],
    ['class A { @Matches(/a/y) a: string }', 'sticky'],
    ['class A { @IsUUID(["3", "4"]) a: string }', 'not one constant'],
    ['class A { @IsDate() a: Date }', '@IsDate() refuses text'],
    ['class A { @IsString() @Min(1) a: string }', 'no value passes'],
    ["class A { @IsNotEmpty() a: string = '' }", 'its initialiser'],
    ['class A { @Min(1) a: number = 0 }', 'its initialiser'],
    ['class A { @IsString() get a() { return 1 } }', 'not a plain property'],
    ['class A { @IsString() a: string; after() {} }', 'method A.after()'],
    [`${inner} class A extends B { @IsInt({ groups: ['x'] }) a: number }`, 'B.b: A is validated by groups'],
    [`${inner} class A { @Rules('string') c: string; @Type(() => B) a: B }`, 'B.b: A.a holds it unchecked'],
    ['class A { @IsString() a: string; constructor(row: any) { this.a = row.a } }', 'without arguments'],
    ["class A { @IsString() @MinLength(2, { message: 'Short' }) a: string }", 'different messages'],
    ["class A { @IsString({ message: 'Text' }) a: string }", 'longer than its decorators'],
    ['class A { @IsString({ each: true }) a: string[] }', 'also takes a lone value'],
    ['class A { @IsDefined() a: string }', '@IsDefined() holds even under'],
    [
      'class B { @ValidateIf((o) => o.b) @IsString() a: string } class A extends B { @IsOptional() @IsEmail() a: string }',
      'shares a condition with B.a',
    ],
    [
      `${inner} class A { @ValidateNested() @Type(() => B) a: B } validate(new A(), { groups: ['x'] });`,
      'B.b: the app validates it with the option groups',
    ],
    [
      'class B { @Expose() b: string } class A { @ValidateNested() @Type(() => B) a: B }',
      '@ValidateNested() takes',
    ],
    ['class A extends Unseen { @IsString() a: string }', 'base class cannot be read'],
    [
      'class B { @IsOptional() @IsString() a: string } class A extends B { @IsEmail() a: string }',
      'inherits a condition from B.a',
    ],
    [`${inner} class A extends PartialType(B) { @IsEmail() b: string }`, 'inherits a condition from B.b'],
    [
      `${inner} class C { @IsOptional() b: string } class A extends IntersectionType(B, C) {}`,
      'IntersectionType joins',
    ],
    [`${inner} class A { @IsOptional() @Type(() => B) a: B }`, 'B.b: A.a holds it unchecked'],
    [`${inner} class A { @ValidateNested() a: B }`, 'B.b: A.a holds it unchecked'],
  ];

  it('stays as it is, and is listed with its reason', async () => {
    const files = Object.fromEntries(cases.map(([code], index) => [`${index}.ts`, HEAD + withImports(code)]));
    const custom =
      "import { Length } from 'class-validator';\nconst two = () => Length(2);\nexport const Code = () => two();";
    const app = folderOf({ ...files, 'custom.ts': custom });
    const lines = (await app.migrate()).split('\n');
    cases.forEach(([code, reason], index) => {
      expect.soft(lines.filter((line) => line.startsWith(`${index}.ts:`)).join('\n'), code).toContain(reason);
      expect.soft(app.read(`${index}.ts`)).toBe(files[`${index}.ts`]);
    });
  });

  it("does not include a service's properties", async () => {
    const app = folderOf({
      'a.ts': "import { Log } from 'a-logger';\nclass Service { @Log() log: unknown }",
    });
    expect(await app.migrate()).toBe('Rewrote 0 of 0 properties, in 0 files.\n');
  });

  it.each([
    ["app.useGlobalPipes(new ValidationPipe({ groups: ['x'] }));", 0],
    ["class Routes { create(@Body(new ValidationPipe({ groups: ['x'] })) a: A) {} }", 1],
    ["app.useGlobalPipes(new ValidationPipe({ groups: ['x'], always: true }));", 2],
    ["new ValidationPipe({ transformOptions: { groups: ['x'] } }); const user = { groups: ['x'] };", 2],
  ])('includes what this validates by groups: %s', async (code, count) => {
    const app = folderOf({
      'a.ts': withImports(`class A { @IsString() a: string } class B { @IsString() b: string }\n${code}`),
    });
    expect(await app.migrate()).toContain(`Rewrote ${count} of 2`);
  });
});

it('rewrites a property that an enum names, and passes over decorators that check nothing', async () => {
  const head = "import { Traced } from 'tracer';\nenum Key { Salt = 'salt' }\n";
  const app = folderOf({
    'node_modules/tracer/package.json': '{ "name": "tracer" }',
    'node_modules/tracer/index.d.ts': 'export declare function Traced(): PropertyDecorator;',
    'a.ts': withImports(
      `${head}class A { @Traced() @ValidateIf(() => true) @IsString() [Key.Salt]: string }`,
    ),
  });
  await app.migrate();
  expect(app.read('a.ts')).toContain("@Traced() @ValidateIf(() => true) @Rules('present|string') [Key.Salt]");
  expect(app.typeErrors('a.ts')).toEqual([]);
  expect(await app.migrate()).toContain('Rewrote 0 of 0');
});

it.each([
  ['{}', true],
  ["{ blank: 'value' }", true],
  ["{ blank: 'value', classValidator: {} }", false],
])('tells an app with @ValidateRequest() and the options %s what it lacks: %s', async (options, lacks) => {
  const app = folderOf({
    'dto/a.ts': withImports('class A { @IsEmail() a: string }'),
    'app.ts': `import { RuleBaseModule, ValidateRequest } from 'nestjs-rulebase';
      RuleBaseModule.forRoot(${options}); class Routes { @ValidateRequest(A) create() {} }`,
  });
  expect((await app.migrate([], 'dto')).includes("blank: 'value'")).toBe(lacks);
});

describe('the arguments', () => {
  it.each([
    [[], 2, 'Name a command.'],
    [['migrat', 'src'], 2, 'Unknown command "migrat".'],
    [['migrate'], 2, 'Name one folder or file.'],
    [['migrate', 'a', 'b'], 2, 'Name one folder or file.'],
    [['migrate', 'a', '--force'], 2, 'Unknown option --force.'],
    [['migrate', 'a', '--write=false'], 2, 'Unknown option --write=false.'],
    [['migrate', 'no-such-folder'], 1, 'There is no folder or file "no-such-folder".'],
    [['--help'], 0, 'Usage: nestjs-rulebase migrate <folder> [--write]'],
  ])('%j', async (args, code, text) => {
    expect(await runCommand(args)).toEqual({ code, text: expect.stringContaining(text) });
  });

  it('reach the command from a shell', () => {
    const { root } = folderOf({ 'user.ts': USER });
    const run = (...args: string[]) =>
      spawnSync(process.execPath, ['--import', 'tsx', 'lib/cli.ts', ...args], { encoding: 'utf8' });
    expect(run('migrate', path.join(root, 'user.ts'))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("+  @Rules('nullable"),
    });
    expect(run('migrate')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Usage') });
  });
});
