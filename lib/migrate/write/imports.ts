import ts from 'typescript';
import { findAll } from '../read/symbols.js';
import { removals, type Edit } from './edits.js';

const PACKAGE = 'nestjs-rulebase';

/** The exports that a rewrite may need, each with the name that it takes where its own is in use. */
const SPARE_NAMES = { Rules: 'RulebaseRules', Rule: 'RulebaseRule', FieldRules: 'RulebaseFieldRules' };

export type Export = keyof typeof SPARE_NAMES;

function importsFrom(source: ts.SourceFile, from: string): ts.ImportDeclaration[] {
  return source.statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === from);
}

/** One file's imports: what the rewrite adds to them, and what it leaves unused. */
export class Imports {
  /** The quotation mark that the file uses. */
  readonly quote: string;
  private readonly old: readonly ts.ImportDeclaration[];
  private readonly ours: ts.NamedImports | undefined;
  private readonly identifiers: readonly ts.Identifier[];
  private readonly added = new Set<string>();

  constructor(
    private readonly source: ts.SourceFile,
    private readonly newline: string,
  ) {
    this.old = importsFrom(source, 'class-validator');
    this.quote = this.old[0].moduleSpecifier.getText()[0];
    this.identifiers = findAll(source, ts.isIdentifier);
    this.ours = importsFrom(source, PACKAGE)
      .flatMap(
        ({ importClause }) =>
          (importClause && !ts.isTypeOnlyImportDeclaration(importClause) && importClause.namedBindings) || [],
      )
      .filter(ts.isNamedImports)
      .find(({ elements }) => elements.length > 0);
  }

  /** The name by which the file knows an export, which is imported if it is not yet. */
  nameOf(name: Export): string {
    const isType = name === 'FieldRules';
    const known = this.ours?.elements.find(
      (each) => (each.propertyName ?? each.name).text === name && (isType || !each.isTypeOnly),
    );
    if (known) return known.name.text;
    const local = this.identifiers.some(({ text }) => text === name) ? SPARE_NAMES[name] : name;
    this.added.add(`${isType ? 'type ' : ''}${name}${local === name ? '' : ` as ${local}`}`);
    return local;
  }

  /** The edits to the imports, once these decorators are gone. */
  edits(gone: readonly ts.Decorator[]): Edit[] {
    // An argument may be copied into the rules, so only a decorator's own name is surely gone.
    const goneNames = new Set(gone.map((decorator) => findAll(decorator, ts.isIdentifier)[0]));
    const isUnused = ({ name }: ts.ImportSpecifier | ts.NamespaceImport): boolean => {
      const uses = this.identifiers.filter(
        (each) => each.text === name.text && !ts.findAncestor(each, ts.isImportDeclaration),
      );
      return uses.length > 0 && uses.every((each) => goneNames.has(each));
    };
    const names = [...this.added].sort().join(', ');
    const last = this.ours?.elements.at(-1);
    const edits: Edit[] = last && names ? [{ start: last.end, end: last.end, text: `, ${names}` }] : [];
    const semicolon = this.old[0].getText().endsWith(';') ? ';' : '';
    const space = /\{\S/.test(this.old[0].getText()) ? '' : ' ';
    const line = `import {${space}${names}${space}} from ${this.quote}${PACKAGE}${this.quote}${semicolon}`;
    this.old.forEach((statement, index) =>
      edits.push(...this.pruned(statement, isUnused, index === 0 && !last ? line : undefined)),
    );
    return edits;
  }

  private pruned(
    statement: ts.ImportDeclaration,
    isUnused: (binding: ts.ImportSpecifier | ts.NamespaceImport) => boolean,
    line: string | undefined,
  ): Edit[] {
    const { text } = this.source;
    const bindings = statement.importClause?.namedBindings;
    const all =
      bindings === undefined ? [] : ts.isNamedImports(bindings) ? [...bindings.elements] : [bindings];
    const unused = all.filter(isUnused);
    const range = { start: statement.getStart(), end: statement.end };
    const hasComment = /\/[/*]/.test(statement.getText());
    if (unused.length > 0 && unused.length === all.length && !statement.importClause?.name && !hasComment)
      return line ? [{ ...range, text: line }] : removals(text, [range]);

    const specifiers = unused.filter(ts.isImportSpecifier);
    const cuts = specifiers.map((each) => ({
      start: each.getStart(),
      end: each.end + (/^\s*,/.exec(text.slice(each.end))?.[0].length ?? 0),
    }));
    const kept = all.filter((each) => !unused.includes(each)).at(-1);
    const isInline = !statement.getText().includes('\n') && !hasComment;
    // On one line, the last name that stays must not keep its comma.
    const edits =
      isInline && kept && specifiers.length > 0
        ? [
            {
              start: all[0].getStart(),
              end: all[all.length - 1].end,
              text: all
                .filter((each) => !unused.includes(each))
                .map((each) => each.getText())
                .join(', '),
            },
          ]
        : removals(text, cuts);
    if (line === undefined) return edits;
    const comment = ts.getTrailingCommentRanges(text, statement.end)?.at(-1);
    const end = comment?.end ?? statement.end;
    return [...edits, { start: end, end, text: this.newline + line }];
  }
}
