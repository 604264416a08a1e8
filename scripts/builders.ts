// Writes what `Rule` knows of the built-in rules, from their entries: the builders' types with their
// documentation, which TypeScript cannot derive, and the rules' names, so that `Rule` need not load the rules.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import type { AnyRule, Slot } from '../lib/definition/rule.js';
import { basicRules } from '../lib/rules/families/basic.js';
import { database } from '../lib/rules/families/database.js';
import { dates } from '../lib/rules/families/dates.js';
import { extras } from '../lib/rules/families/extras.js';
import { files } from '../lib/rules/families/files.js';
import { formats } from '../lib/rules/families/formats.js';
import type { RuleFamily } from '../lib/rules/family.js';
import { builtInRules } from '../lib/rules/index.js';

const HEADER = '// Written by `npm run docs:rules` from the entries in lib/rules. Do not edit.';

/** Where a slot's kind does not say enough. A slot that repeats is named in the singular. */
const PARAMETER_NAMES: Readonly<Record<string, string>> = {
  'after after_or_equal before before_or_equal date_equals': 'dateOrField',
  'alpha alpha_dash alpha_num': 'charset',
  'between digits_between': 'min max',
  'boolean distinct image integer numeric': 'option',
  can: 'ability',
  is: 'format option',
  'regex not_regex': 'pattern',
  current_password: 'guard',
  'date date_format': 'format',
  decimal: 'minPlaces maxPlaces',
  digits: 'count',
  'doesnt_end_with ends_with': 'suffix',
  'doesnt_start_with starts_with': 'prefix',
  email: 'style',
  encoding: 'encoding',
  'exactly_one_of at_least_one_of at_most_one_of': 'firstField field',
  'extensions mimes': 'extension',
  'gt gte lt lte': 'fieldOrNumber',
  'max max_digits max_length': 'max',
  mimetypes: 'mediaType',
  'min min_digits min_length': 'min',
  multiple_of: 'step',
  'phone postal_code': 'countryCode',
  required_when: 'field operator value',
  size: 'size',
  split: 'separator',
  timezone: 'region countryCode',
  url: 'scheme',
  uuid: 'version',
};

// Types are written out, since a user's declaration file could not import an alias of ours.
const NUMBER = 'number | bigint | `${number}`';

const TYPES: Readonly<Record<string, string>> = {
  number: NUMBER,
  count: NUMBER,
  field: 'string',
  raw: 'string',
  text: 'Argument',
};

function parameterOf(slot: Slot, written: string | undefined): string {
  const [, kind, repeat] = /^(.+?)([?*+]?)$/.exec(slot) as string[];
  const words = kind.slice(1).split('|');
  const type = TYPES[kind] ?? words.map((word) => `'${word}'`).join(' | ');
  const name = written ?? (kind === 'field' ? 'field' : 'value');
  const rest = `...${/^(?:dateOrField|ability)$/.test(name) ? 'rest' : `${name}${name.endsWith('x') ? 'es' : 's'}`}: Several<${type}>`;
  if (repeat === '*') return rest;
  return repeat === '+' ? `${name}: OneOrMany<${type}>, ${rest}` : `${name}${repeat}: ${type}`;
}

function signatureOf({ name, takes = [], gives }: AnyRule): string {
  if (gives === 'array' || gives === 'keyed') {
    // Keys decide between a list and an object, so they stay in the type.
    const text = `[Among<Keys>] extends [never] ? '${name}' : \`${name}:\${Among<Keys> & (string | number)}\``;
    return `<const Keys extends Several<string | number>>(...keys: Keys) => RuleObject<${text}>`;
  }
  const [, names = ''] =
    Object.entries(PARAMETER_NAMES).find(([rules]) => rules.split(' ').includes(name)) ?? [];
  const parameters = takes.map((slot, index) => parameterOf(slot, names.split(' ')[index] || undefined));
  return `(${parameters.join(', ')}) => RuleObject<'${name}'>`;
}

function commentOf({ doc }: AnyRule): string {
  const lines = doc?.summary.match(/\S.{0,102}(?=\s|$)/g) ?? [];
  const text = [...lines, '', '@example', `'${doc?.example.replaceAll('\\', '\\\\')}'`];
  return `/**\n${text.map((line) => ` * ${line.replaceAll('*/', '*\\/')}`.trimEnd()).join('\n')}\n */`;
}

function spellingsOf({ name, aliases = [] }: AnyRule): string[] {
  return [name, ...aliases];
}

function buildersSource(): string {
  const members = builtInRules
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((rule) =>
      spellingsOf(rule).map((name) => {
        const key = name.replace(/_(.)/g, (_match, letter: string) => letter.toUpperCase());
        return `${commentOf(rule)}\nreadonly ${key}: ${signatureOf(rule)};`;
      }),
    );
  return `${HEADER}
    import type { RuleObject } from '../definition/rule-set.js';
    import type { Among, OneOrMany, Several } from '../rules/builders/arguments.js';
    import type { Argument } from '../rules/builders/text.js';

    /** A builder for each built-in rule, with the rule's parameters as its arguments. */
    export interface DerivedBuilders {\n${members.join('\n')}\n}`;
}

/** A rule counts in the first of these that has it. */
const FAMILIES = [basicRules, dates, extras, formats, files, database];

function namesIn(family: RuleFamily): string {
  const isOwn = ({ name }: AnyRule): boolean => FAMILIES.find(({ byName }) => byName.has(name)) === family;
  const names = [...new Set(family.byName.values())].filter(isOwn).map((rule) => spellingsOf(rule).join('/'));
  return `'${names.sort().join(' ')}'`;
}

function namesSource(): string {
  const entries = FAMILIES.slice(1).map((rules) => `${rules.family}: ${namesIn(rules)},`);
  return `${HEADER}

    /** The rules that every entry has, separated by spaces. A rule's other names follow its own, after slashes. */
    export const BASIC_NAMES: string = ${namesIn(basicRules)};

    /** The same for each family. */
    export const FAMILY_NAMES: Readonly<Record<string, string>> = {\n${entries.join('\n')}\n};`;
}

/** Each generated file's path, and what it should hold. */
export async function generatedSources(): Promise<[file: string, source: string][]> {
  const sources = { 'builders/derived-types.ts': buildersSource(), 'rules/names.ts': namesSource() };
  return Promise.all(
    Object.entries(sources).map(async ([name, source]) => {
      const filepath = fileURLToPath(new URL(`../lib/${name}`, import.meta.url));
      return [filepath, await format(source, { ...(await resolveConfig(filepath)), filepath })];
    }),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [file, source] of await generatedSources()) writeFileSync(file, source);
}
