import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));
const FILE = path.join(root, 'test/types/cases/open-in-editor.ts');

/** Asks TypeScript's language service, as an editor does, about each `▮` in a module. */
export function openInEditor(marked: string) {
  const pieces = marked.split('▮');
  const text = pieces.join('');
  const cursors = pieces.slice(0, -1).map((_, index) => pieces.slice(0, index + 1).join('').length);
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const read = (file: string) => (path.resolve(file) === FILE ? text : ts.sys.readFile(file));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    readFile: read,
    getScriptFileNames: () => [FILE],
    getScriptVersion: () => '1',
    getScriptSnapshot(file) {
      const source = read(file);
      return source === undefined ? undefined : ts.ScriptSnapshot.fromString(source);
    },
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getCompilationSettings: () => options,
  });

  /** The position of the cursor in a piece of the marked text. */
  const cursorIn = (piece: string) => {
    const before = marked.slice(0, marked.indexOf(piece) + piece.indexOf('▮'));
    return cursors[before.split('▮').length - 1];
  };

  return {
    offeredAt: (piece: string) =>
      (service.getCompletionsAtPosition(FILE, cursorIn(piece), {})?.entries ?? []).map(({ name }) => name),

    hoverAt(piece: string) {
      const info = service.getQuickInfoAtPosition(FILE, cursorIn(piece));
      return {
        signature: ts.displayPartsToString(info?.displayParts),
        docs: ts.displayPartsToString(info?.documentation),
      };
    },
  };
}
