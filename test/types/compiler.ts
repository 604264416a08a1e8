import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Type-checks modules that exist only in memory, as if they stood in test/types/cases. */
export function typeCheck(modules: Record<string, string>) {
  const fileOf = (name: string) => path.join(root, 'test/types/cases', name);
  const sources = new Map(Object.entries(modules).map(([name, source]) => [fileOf(name), source]));
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const host = ts.createCompilerHost(options);
  // Documentation comments take long to parse, and no error depends on them.
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.readFile = (file) => sources.get(path.resolve(file)) ?? ts.sys.readFile(file);
  host.fileExists = (file) => sources.has(path.resolve(file)) || ts.sys.fileExists(file);
  const program = ts.createProgram([...sources.keys()], { ...options, noErrorTruncation: true }, host);
  const sourceOf = (name: string) => program.getSourceFile(fileOf(name))!;

  return {
    /** A module's errors, with lines counted from 1. */
    errorsOf(name: string) {
      const file = sourceOf(name);
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        (error) => ({
          line: file.getLineAndCharacterOfPosition(error.start!).line + 1,
          text: ts.flattenDiagnosticMessageText(error.messageText, '\n'),
        }),
      );
    },

    /** What an editor shows for each variable of a module. */
    hoversOf(name: string) {
      const checker = program.getTypeChecker();
      const variables = sourceOf(name).statements.flatMap((statement) =>
        ts.isVariableStatement(statement) ? statement.declarationList.declarations : [],
      );
      const show = (node: ts.Node) =>
        checker.typeToString(checker.getTypeAtLocation(node), undefined, ts.TypeFormatFlags.NoTruncation);
      return Object.fromEntries(variables.map(({ name }) => [name.getText(), show(name)]));
    },
  };
}
