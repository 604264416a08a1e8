import { accessSync, constants, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isTranslation, labelOf, planOf, type MigrationPlan } from './plan.js';
import { lineOf, loadProject, type Project, type Remark } from './read/project.js';
import { findReaders, type OtherReader, type OtherReaders } from './readers.js';
import { unifiedDiff } from './write/diff.js';
import { applyEdits } from './write/edits.js';
import { editsFor } from './write/rewrite.js';

function shown(file: string): string {
  return path.relative('.', file).replaceAll(path.sep, '/');
}

function listed(title: string, remarks: readonly Remark[]): string {
  const lines = remarks.map(({ file, line, text }) => `${shown(file)}:${line}: ${text}\n`);
  return lines.length > 0 ? `${title}\n${lines.join('')}\n` : '';
}

function counted(count: number, one: string, many: string): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** A `ValidationPipe` reads input as it did. A route under this library does so only with two options. */
function optionsNote({ sources }: Project): string {
  const mentions = (pattern: RegExp): boolean => sources.some(({ text }) => pattern.test(text));
  const isSet = mentions(/\bblank['"]?\s*:\s*['"]value/) && mentions(/\bclassValidator\b/);
  if (isSet || !mentions(/@ValidateRequest\(|\bRulesPipe\b/)) return '';
  return (
    'This app uses @ValidateRequest() or RulesPipe. There the rules give the same answers only if\n' +
    'RuleBaseModule has the options classValidator and blank: \'value\'. Without the second, "" skips them.\n\n'
  );
}

/** One paragraph for each reader, with the properties that it would lose. */
function readersNote(plan: MigrationPlan, readers: readonly OtherReader[], areIgnored: boolean): string {
  const notes = readers.flatMap((reader) => {
    const lost = [...plan].filter(([member, outcome]) =>
      areIgnored ? isTranslation(outcome) && reader.loses(member) : outcome === reader,
    );
    const labels = lost.map(([member]) => `  ${labelOf(member)}\n`).join('');
    return lost.length > 0 ? `${reader.name} (${shown(reader.file)}) ${reader.loss}:\n${labels}` : [];
  });
  const title = areIgnored
    ? 'Rewritten though something else reads them:'
    : 'Left because something else reads them. Add --ignore-readers to rewrite them anyway.';
  return notes.length > 0 ? `${title}\n${notes.join('')}\n` : '';
}

function closingNote({ keepsIsOptional, hasSwaggerPlugin }: OtherReaders): string {
  const lines = [
    keepsIsOptional && '@IsOptional() stays beside the rules, since class-validator-jsonschema reads it.',
    hasSwaggerPlugin && "Swagger's plugin gets the limits of rewritten properties from their rules.",
    'Clients will notice two things, both in the errors of rewritten properties:',
    '- A check with no message of its own has new wording, and a value may get more or fewer such messages.',
    "- The keys of `constraints` are the rules' names, such as max_length for maxLength. In your own",
    '  call of validate() the key is `rules`.',
  ];
  return `\n${lines.filter(Boolean).join('\n')}\n`;
}

/** Rewrites the class-validator decorators in a folder or a file, or only shows how. Returns what to print. */
export function migrate(place: string, write: boolean, ignoresReaders: boolean): string {
  const project = loadProject(place);
  const found = findReaders(project.checker, project.folder);
  const heeded = ignoresReaders ? { all: [], keepsIsOptional: false, hasSwaggerPlugin: false } : found;
  const plan = planOf(project, heeded);
  const left: Remark[] = [];
  const changed = new Map<string, string>();
  let diff = '';
  let rewritten = 0;
  let seen = 0;
  for (const source of project.targets) {
    const own = [...plan].filter(([member]) => member.getSourceFile() === source);
    const translations = own.map(([, outcome]) => outcome).filter(isTranslation);
    const edits = translations.length > 0 ? editsFor(source, translations) : [];
    if (edits.length > 0) {
      changed.set(source.fileName, applyEdits(source.text, edits));
      if (!write) diff += unifiedDiff(shown(source.fileName), source.text, edits);
    }
    rewritten += translations.length;
    seen += own.length;
    for (const [member, reason] of own) {
      if (typeof reason !== 'string') continue;
      // The line is that of the file as the user will find it.
      const position = (member.name ?? member).getStart();
      const earlier = write ? edits.filter(({ end }) => end <= position) : [];
      const line =
        earlier.length > 0
          ? applyEdits(source.text.slice(0, position), earlier).split('\n').length
          : lineOf(source, position);
      left.push({ file: source.fileName, line, text: `${labelOf(member)}: ${reason}` });
    }
  }
  // A base class and its subclass must change together, so nothing is written until all can be.
  if (write) for (const file of changed.keys()) accessSync(file, constants.W_OK);
  if (write) for (const [file, text] of changed) writeFileSync(file, text);

  const total = counted(seen, 'property', 'properties');
  const done = `${write ? 'Rewrote' : 'Would rewrite'} ${rewritten} of ${total}, in ${counted(changed.size, 'file', 'files')}.`;
  return (
    (diff && `${diff}\n`) +
    listed('Left to class-validator, which goes on checking them:', left) +
    readersNote(plan, found.all, ignoresReaders) +
    listed('Files left untouched:', project.unreadable) +
    (rewritten > 0 ? optionsNote(project) : '') +
    `${done}${write || rewritten === 0 ? '' : ' Add --write to do it.'}\n` +
    (rewritten > 0 ? closingNote(heeded) : '')
  );
}
