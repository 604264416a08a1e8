import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';

const SOURCE = 'bench/libraries/typia.ts';
const BUILT = 'bench/dist/libraries/typia.js';

/** Compiles typia's checks again with its transformer, which `tsc` cannot run. */
export function transformTypia(): void {
  if (!readFileSync(BUILT, 'utf8').includes('typia.createValidate')) return;
  const require = createRequire(import.meta.url);
  const ts: typeof TypeScript = require('typescript');
  const { transform } = require('typia/lib/transform');
  const program = ts.createProgram([SOURCE], {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    outDir: 'bench/dist',
  });
  const addDiagnostic = ({ messageText }: TypeScript.Diagnostic): never => {
    throw new Error(
      `typia could not transform ${SOURCE}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  };
  const before = [transform(program, {}, { addDiagnostic })];
  program.emit(program.getSourceFile(SOURCE), (_name, code) => writeFileSync(BUILT, code), undefined, false, {
    before,
  });
}
