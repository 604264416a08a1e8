import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { examplesOf, filesOf, pages, read, root } from './markdown.js';

const examples = pages.flatMap((page) =>
  examplesOf(read(page)).map(({ line, source }) => ({ name: `${page}:${line}`, source })),
);

const controls = [
  { name: 'mistyped', source: `import { compile } from 'nestjs-rulebase/core';\ncompile(5);` },
  { name: 'untrue', source: `import assert from 'node:assert/strict';\nassert.equal(1 + 1, 3);` },
];

let folder: string;
let program: ts.Program;

const fileOf = (name: string, extension: string) => path.join(folder, name.replace(/\W/g, '-') + extension);

function typeErrorsOf(name: string) {
  const file = program.getSourceFile(fileOf(name, '.ts'))!;
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) =>
      `line ${file.getLineAndCharacterOfPosition(start!).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
}

/** Runs what `tsc` emits, so that decorators get the metadata that they would get in a user's project. */
async function run(name: string) {
  const output = fileOf(name, '.mjs');
  program.emit(program.getSourceFile(fileOf(name, '.ts')), (_file, code) => writeFileSync(output, code));
  await import(/* @vite-ignore */ output);
}

beforeAll(() => {
  // Inside the checkout, where the examples find its packages.
  folder = mkdtempSync(path.join(root, 'test/docs/.examples-'));
  const files = [...examples, ...controls].map(({ name, source }) => {
    writeFileSync(fileOf(name, '.ts'), source);
    return fileOf(name, '.ts');
  });
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  program = ts.createProgram(files, { ...options, noEmit: false });
}, 180_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

it.each(examples.map(({ name }) => name))('%s compiles and runs', async (name) => {
  expect(typeErrorsOf(name)).toEqual([]);
  await run(name);
});

describe('the check itself', () => {
  it('finds examples', () => expect(examples).not.toEqual([]));

  it('leaves files only to the page whose app is built', () =>
    expect(pages.filter((page) => filesOf(read(page)).length > 0)).toEqual(['docs/getting-started.md']));

  it('notices a type error', () =>
    expect(typeErrorsOf('mistyped')).toEqual([expect.stringMatching(/^line 2: /)]));

  it('notices a false assertion', () => expect(run('untrue')).rejects.toThrow('2 !== 3'));

  it('appends a continued block, keeping the lines of the page', () => {
    const page = ['```ts', 'one', '```', '```sh', 'no', '```', '```ts continued', 'two', '```'].join('\n');
    expect(examplesOf(page)).toEqual([{ line: 1, source: '\none\n\n\n\n\n\ntwo\n' }]);
  });

  it('refuses a fence that would escape it', () => {
    expect(() => examplesOf('```typescript\none\n```')).toThrow('Line 1');
  });
});
