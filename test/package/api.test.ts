import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, it } from 'vitest';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries<{ import?: { types: string } }>(exports).flatMap(([subpath, target]) =>
  target.import ? [{ name: `nestjs-rulebase${subpath.slice(1)}`, file: target.import.types }] : [],
);

const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const resolved = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isOurs = (node: ts.Node) => !node.getSourceFile().fileName.includes('/node_modules/');

function textOf(node: ts.Declaration) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  if (!ts.isVariableDeclaration(node))
    return text.replace(/^(export )?(declare )?|^ +(private .*|#private;)\n/gm, '');
  // The name of a constant's type says nothing of its members.
  const members = checker
    .getTypeAtLocation(node)
    .getProperties()
    .map((member) => {
      const type = checker.typeToString(
        checker.getTypeOfSymbol(member),
        undefined,
        ts.TypeFormatFlags.NoTruncation,
      );
      return `\n    .${member.name}: ${type}`;
    });
  return `const ${text}${members.sort().join('')}`;
}

/** What a declaration extends is as public as it is. */
function basesOf(node: ts.Declaration) {
  const clauses =
    ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node) ? (node.heritageClauses ?? []) : [];
  return clauses.flatMap(({ types }) =>
    types.map(({ expression }) => resolved(checker.getSymbolAtLocation(expression)!)),
  );
}

it('has the public API of api.txt (after a deliberate change: npm run api:update)', async () => {
  const symbols = new Set<ts.Symbol>();
  const names = entries.map(({ name, file }) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
    for (const symbol of exported) symbols.add(resolved(symbol));
    return [`# ${name}`, ...exported.map((symbol) => symbol.name).sort()].join('\n');
  });
  for (const symbol of symbols)
    for (const base of symbol.declarations!.filter(isOurs).flatMap(basesOf)) symbols.add(base);
  const declarations = [...symbols]
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    .flatMap((symbol) => symbol.declarations!.filter(isOurs).map(textOf));

  await expect(`${[...names, '# Declarations', ...declarations].join('\n\n')}\n`).toMatchFileSnapshot(
    'api.txt',
  );
});
