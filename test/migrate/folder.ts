import 'reflect-metadata';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { afterAll, expect } from 'vitest';
import { runCommand } from '../../lib/migrate/command.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const made: string[] = [];

afterAll(() => made.splice(0).forEach((root) => rmSync(root, { recursive: true, force: true })));

/** An app's files. They are inside the checkout, where they find its packages. */
export function folderOf(files: Record<string, string | Buffer>) {
  const root = mkdtempSync(path.join(here, '.app-'));
  made.push(root);
  for (const [name, content] of Object.entries({ 'tsconfig.json': '{}', ...files })) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
  const read = (name: string) => readFileSync(path.join(root, name), 'utf8');
  let loads = 0;
  return {
    root,
    read,
    /** What the command prints, with paths from the app's folder. */
    async migrate(flags = ['--write'], inside = '.') {
      const { code, text } = await runCommand(['migrate', path.join(root, inside), ...flags]);
      expect(code).toBe(0);
      return text.replaceAll(`${path.relative('.', root).replaceAll(path.sep, '/')}/`, '');
    },
    /** Runs a file as it is now. */
    load(name: string, transformersOf?: (program: ts.Program) => ts.CustomTransformers) {
      const compilerOptions = {
        target: ts.ScriptTarget.ES2022,
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
      };
      const output = path.join(root, `.run-${loads++}.mjs`);
      if (transformersOf) {
        const options = { ...compilerOptions, module: ts.ModuleKind.ESNext, types: [], noResolve: true };
        const program = ts.createProgram([path.join(root, name)], options);
        program.emit(
          undefined,
          (_file, text) => writeFileSync(output, text),
          undefined,
          false,
          transformersOf(program),
        );
      } else writeFileSync(output, ts.transpileModule(read(name), { compilerOptions }).outputText);
      return import(/* @vite-ignore */ output);
    },
    typeErrors(name: string) {
      const checkout = path.join(here, '../..');
      const { config } = ts.readConfigFile(path.join(checkout, 'tsconfig.json'), ts.sys.readFile);
      const { options } = ts.parseJsonConfigFileContent(config, ts.sys, checkout);
      const program = ts.createProgram([path.join(root, name)], {
        ...options,
        strictPropertyInitialization: false,
      });
      const file = program.getSourceFile(path.join(root, name))!;
      return program.getSemanticDiagnostics(file).map(({ start, messageText }) => {
        const line = file.text.split('\n')[file.getLineAndCharacterOfPosition(start!).line];
        return `${line.trim()}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
      });
    },
  };
}

/** The imports of class-validator and class-transformer that some code needs, before that code. */
export function withImports(code: string) {
  const names = [...new Set(code.match(/(?<=@)\w+/g))];
  const line = (from: string, pattern: RegExp) => {
    const own = names.filter((name) => pattern.test(name));
    return own.length > 0 ? `import { ${own.join(', ')} } from '${from}';\n` : '';
  };
  const checks = /^(Is|Array|Validate|Min|Max|Length|Matches|Equals|Allow)/;
  return (
    line('class-transformer', /^(Type|Transform|Expose|Exclude)$/) + line('class-validator', checks) + code
  );
}
