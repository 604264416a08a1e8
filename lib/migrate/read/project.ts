import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** The files to rewrite, with the rest of their app, whose classes may extend or nest theirs. */
export interface Project {
  readonly checker: ts.TypeChecker;
  /** The folder that was named, or that of the file. */
  readonly folder: string;
  /** The app's own files, in the folder or not. */
  readonly sources: readonly ts.SourceFile[];
  /** The files in the folder that may be rewritten. */
  readonly targets: ReadonlySet<ts.SourceFile>;
  /** The files in the folder that could not be read. */
  readonly unreadable: readonly Remark[];
}

/** Something that was left as it is, and why. */
export interface Remark {
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

const SOURCE = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;

export function filesIn(
  folder: string,
  takes: (name: string) => boolean,
  skipped: readonly string[] = [],
): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isFile()) return takes(entry.name) ? [file] : [];
    const isSkipped = entry.name === 'node_modules' || entry.name[0] === '.' || skipped.includes(entry.name);
    return entry.isDirectory() && !isSkipped ? filesIn(file, takes, skipped) : [];
  });
}

export function configOf(folder: string): Pick<ts.ParsedCommandLine, 'options' | 'fileNames'> {
  const file = ts.findConfigFile(folder, ts.sys.fileExists);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => {} };
  return (file && ts.getParsedCommandLineOfConfigFile(file, {}, host)) || { options: {}, fileNames: [] };
}

/** With its byte order mark, which TypeScript's own reader drops. Bytes that are not UTF-8 would not survive a rewrite. */
function readExactly(file: string): string | Error {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readFileSync(file));
  } catch (error) {
    return error instanceof TypeError ? new Error('it is not UTF-8') : (error as Error);
  }
}

export function lineOf(source: ts.SourceFile, position: number): number {
  return source.getLineAndCharacterOfPosition(position).line + 1;
}

export function loadProject(place: string): Project {
  const root = path.resolve(place);
  const isFolder = statSync(root).isDirectory();
  const files = (
    isFolder ? filesIn(root, (name) => SOURCE.test(name)) : [root].filter((file) => SOURCE.test(file))
  ).sort();
  const texts = new Map(files.map((file) => [file, readExactly(file)]));
  const folder = isFolder ? root : path.dirname(root);
  const config = configOf(folder);
  const options: ts.CompilerOptions = {
    ...config.options,
    // The most forgiving way to resolve imports. Nothing is emitted.
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    types: [],
    experimentalDecorators: true,
  };
  const host = ts.createCompilerHost(options, true);
  host.readFile = (file) => {
    const text = texts.get(path.resolve(file));
    return typeof text === 'string' ? text : ts.sys.readFile(file);
  };
  const neighbours = config.fileNames.filter((file) =>
    /class-validator|ValidationPipe|nestjs-rulebase/.test(ts.sys.readFile(file) ?? ''),
  );
  const program = ts.createProgram([...files, ...neighbours], options, host);

  const targets = new Set<ts.SourceFile>();
  const unreadable: Remark[] = [];
  for (const [file, text] of texts) {
    const source = program.getSourceFile(file);
    if (typeof text !== 'string' || source === undefined) {
      unreadable.push({ file, line: 1, text: `cannot be read: ${(text as Error).message}` });
      continue;
    }
    const [error] = program.getSyntacticDiagnostics(source);
    if (error === undefined) targets.add(source);
    else {
      const why = ts.flattenDiagnosticMessageText(error.messageText, ' ');
      unreadable.push({ file, line: lineOf(source, error.start), text: `cannot be parsed: ${why}` });
    }
  }
  const sources = program.getSourceFiles().filter((source) => !source.isDeclarationFile);
  return { checker: program.getTypeChecker(), folder, sources, targets, unreadable };
}
