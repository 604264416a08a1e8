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

Join a field's rules with \`|\`, and their parameters with commas: \`'required|integer|between:1,5'\`. Every rule is also
a typed builder, such as \`Rule.between(1, 5)\`. An array mixes strings, builders, regular expressions and
[custom rules](custom-rules.md).

- An absent or blank value skips all rules but those under Presence, and \`null\` needs \`nullable\`. See
  [Required, null and blank](required-and-blank.md).
- When a presence rule fails, the field's other rules are not run.
- A size, as in \`max:10\`, is the number itself beside \`integer\`, \`numeric\`, \`decimal\` or \`bigint\`. Otherwise it counts
  characters (code points), items or kilobytes.
- \`'address.city': 'required'\` makes the address required too. For an optional object, use
  [\`Rule.shape\`](nesting.md#make-an-object-optional).
- A \`*\` in a parameter, as in \`same:lines.*.sku\`, is the field's own row. If the field is in no row, it is any row.
- Put a parameter that holds a comma in double quotes. In a path, write \`\\.\` and \`\\*\` for those characters.
- A rule's name can be spelt in any style: \`alpha_dash\`, \`alpha-dash\` or \`AlphaDash\`.

[Formats in detail](details/formats.md) says exactly what the rules for numbers, addresses and formats take.

In the examples, the field is called \`value\`.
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
