import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { configOf, filesIn } from './project.js';
import { findAll } from './symbols.js';

// A front end is seldom in the server's tsconfig.json, so the whole repository is read, as text.

/** The code and the configuration of a repository, by absolute path. */
export type Repository = ReadonlyMap<string, string>;

const CODE = /(?<!\.d)\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/;
const CONFIGURATION = /^(?:package|project|workspace|angular|nest(?:-cli)?|\.nestcli|\.nest-cli)\.json$/;
const BUILT = ['dist', 'build', 'out', 'coverage'];

/** The repository or workspace around a folder, or else the folder that the command runs in, or else its package. */
function rootOf(folder: string): string {
  let root: string | undefined;
  for (let at = folder; ; at = path.dirname(at)) {
    const has = (...names: string[]): boolean => names.some((name) => existsSync(path.join(at, name)));
    if (has('.git')) return at;
    const isWorkspace =
      has('package.json') && /"workspaces"/.test(readFileSync(path.join(at, 'package.json'), 'utf8'));
    if (isWorkspace || at === process.cwd() || has('pnpm-workspace.yaml', 'nx.json', 'lerna.json')) root = at;
    if (has('package.json', 'tsconfig.json')) root ??= at;
    // A hidden folder is no part of what lies around it.
    if (at === path.dirname(at) || path.basename(at).startsWith('.')) return root ?? folder;
  }
}

export function loadRepository(folder: string): Repository {
  const files = filesIn(rootOf(folder), (name) => CODE.test(name) || CONFIGURATION.test(name), BUILT);
  return new Map(files.map((file) => [file, ts.sys.readFile(file) ?? '']));
}

function isInType(name: ts.Node): boolean {
  const type = ts.findAncestor(name, ts.isTypeNode);
  if (!type || !ts.isExpressionWithTypeArguments(type)) return type !== undefined;
  const clause = type.parent;
  return (
    ts.isHeritageClause(clause) &&
    (clause.token === ts.SyntaxKind.ImplementsKeyword || !ts.isClassLike(clause.parent))
  );
}

/** The modules that a file loads. TypeScript drops an import whose names serve only as types, unless told to keep it. */
function modulesLoadedBy(file: string, text: string, keepsImports: boolean): string[] {
  const isComponent = /\.(?:vue|svelte)$/.test(file);
  const code = isComponent
    ? [...text.matchAll(/<script[^>]*>([^]*?)<\/script/g)].map(([, body]) => body).join('\n')
    : text;
  const source = ts.createSourceFile(
    /\.[jt]sx?$/.test(file) ? file : `${file}.ts`,
    code,
    ts.ScriptTarget.Latest,
    true,
  );
  const names = findAll(source, ts.isIdentifier).filter(
    (name) => !ts.findAncestor(name, ts.isImportDeclaration),
  );
  const values = new Set(names.filter((name) => !isInType(name)).map((name) => name.text));
  const loads = (node: ts.Node): boolean => {
    if (ts.isCallExpression(node)) return /^(?:import|require)$/.test(node.expression.getText());
    if (ts.isExportDeclaration(node)) return !node.isTypeOnly;
    if (!ts.isImportDeclaration(node) || !node.importClause) return ts.isImportDeclaration(node);
    if (ts.isTypeOnlyImportDeclaration(node.importClause)) return false;
    return keepsImports || findAll(node.importClause, ts.isIdentifier).some((name) => values.has(name.text));
  };
  return findAll(source, ts.isStringLiteralLike)
    .filter(({ parent }) => loads(parent))
    .map((specifier) => specifier.text);
}

/** Each file that these files load, at any depth, with the one that leads to it. */
export function loadedBy(repository: Repository, starts: readonly string[]): Map<string, string> {
  const packages = [...repository].flatMap(([file, text]) => {
    const name =
      path.basename(file) === 'package.json' ? /"name"\s*:\s*"([^"]+)"/.exec(text)?.[1] : undefined;
    return name === undefined ? [] : [{ name, home: path.dirname(file) }];
  });
  const configs = new Map<string | undefined, ts.CompilerOptions>();
  const found = new Map(starts.map((file) => [file, file]));
  for (const [file, start] of found) {
    const config = ts.findConfigFile(path.dirname(file), ts.sys.fileExists);
    const options = configs.get(config) ?? {
      ...configOf(path.dirname(file)).options,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
    configs.set(config, options);
    for (const specifier of modulesLoadedBy(
      file,
      repository.get(file) ?? '',
      options.verbatimModuleSyntax === true,
    )) {
      // A package of the workspace may not be linked, or may point at its build. Its sources are what change.
      const own = packages.find(({ name }) => `${specifier}/`.startsWith(`${name}/`));
      const rest = own ? specifier.slice(own.name.length).replace(/^\/(?:dist|build)\b/, '') : '';
      const guesses = own ? ['src', 'lib', ''].map((inside) => path.join(own.home, inside, rest)) : [];
      const target = [specifier, ...guesses]
        .map((each) => ts.resolveModuleName(each, file, options, ts.sys).resolvedModule?.resolvedFileName)
        .map((each) => each && path.resolve(each))
        .find((each) => each && repository.has(each));
      if (target && !found.has(target)) found.set(target, start);
    }
  }
  return found;
}
