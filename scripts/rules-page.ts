// Derives docs/rules.md from the rules' own entries. Usage: npm run docs:rules
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { AnyRule } from '../lib/definition/rule.js';
import { classValidatorRules } from '../lib/rules/class-validator/index.js';
import { collectionRules } from '../lib/rules/collection/index.js';
import { comparisonRules } from '../lib/rules/comparison/index.js';
import { conversionRules } from '../lib/rules/conversion/index.js';
import { databaseRules } from '../lib/rules/database/index.js';
import { dateRules } from '../lib/rules/date/index.js';
import { fileRules } from '../lib/rules/file/index.js';
import { formatRules } from '../lib/rules/format/index.js';
import { logicRules } from '../lib/rules/logic/index.js';
import { networkRules } from '../lib/rules/network/index.js';
import { numberRules } from '../lib/rules/number/index.js';
import { passwordRules } from '../lib/rules/password/index.js';
import { presenceRules } from '../lib/rules/presence/index.js';
import { sizeRules } from '../lib/rules/size/index.js';
import { textRules } from '../lib/rules/text/index.js';

const INTRODUCTION = `# Rules

<!-- Written by "npm run docs:rules" from the entries in lib/rules. -->

A field's rules are a pipe string, or an array of pipe strings, \`Rule.*\` builders, \`RegExp\`s and
[custom rules](custom-rules.md). Names match in any spelling: \`alpha_dash\`, \`alpha-dash\`, \`AlphaDash\`.
Parameters are separated by commas, with CSV quoting. Every rule has a typed builder, such as \`Rule.min(18)\`.

- Paths nest with \`.\` and repeat with \`*\`; \`\\.\` and \`\\*\` are those characters. A \`*\` in a parameter is the
  field's own row, or any row where the field has none.
- An absent or blank value skips all but the presence rules, and a failed presence rule ends its field.
  \`null\` needs \`nullable\`.
- A size is the number itself beside \`integer\`, \`numeric\`, \`decimal\` or \`bigint\`. Otherwise it counts code
  points, items or kilobytes.
- A named child is checked even when its parent is absent: \`'address.city': 'required'\` makes the address
  required too. Use \`required_with:address\` for an optional one.

[Validating](validating.md) describes the output. In the examples the field is called \`value\`.
`;

const GROUPS: Record<string, readonly AnyRule[]> = {
  Presence: presenceRules,
  Conversions: conversionRules,
  Text: textRules,
  'Numbers and booleans': numberRules,
  Size: sizeRules,
  Comparison: comparisonRules,
  'Lists and objects': collectionRules,
  Dates: dateRules,
  'Addresses and identifiers': networkRules,
  Formats: formatRules,
  '[Files](files.md)': fileRules,
  '[Database](database.md)': databaseRules,
  'Passwords and permissions': [...passwordRules, ...logicRules],
  '[As in class-validator](class-validator.md)': classValidatorRules,
};

function show(value: unknown): string {
  if (value === undefined) return 'absent';
  return value instanceof File ? `the file ${value.name}` : `\`${JSON.stringify(value)}\``;
}

function row({ name, aliases = [], doc }: AnyRule): string {
  if (doc === undefined) throw new Error(`The rule ${name} has no doc.`);
  const names = [name, ...aliases].map((spelling) => `\`${spelling}\``).join(', ');
  const example = `\`${doc.example}\`${doc.with ? ` beside ${show(doc.with)}` : ''}`;
  const cells = [names, doc.summary, example, show(doc.passes), 'fails' in doc ? show(doc.fails) : ''];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

export function rulesPage(): string {
  const head = '| Rule | Meaning | Example | Passes | Fails |\n| --- | --- | --- | --- | --- |';
  const sections = Object.entries(GROUPS).map(
    ([title, rules]) => `## ${title}\n\n${head}\n${rules.map(row).join('\n')}\n`,
  );
  return [INTRODUCTION, ...sections].join('\n');
}

if (process.argv[1] === import.meta.filename)
  writeFileSync(join(import.meta.dirname, '../docs/rules.md'), rulesPage());
