// What a generated client has only in the text of its schema. Prisma has checked that text, so it is well formed.

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const STRING_OR_COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, 'g');
const BLOCK = new RegExp(String.raw`\b(?:model|view|enum)\s+([^\s{]+)\s*{((?:${STRING}|[^"}])*)}`, 'g');
const SCHEMA = new RegExp(String.raw`^\s*@@schema\s*\(\s*(?:map\s*:\s*|name\s*:\s*)?(${STRING})`, 'm');
const LABEL = new RegExp(String.raw`^\s*([^\s@]+)[ \t]+@map\s*\(\s*(?:name\s*:\s*)?(${STRING})`, 'gm');

/** The body of each model, view and enum, by its name and without comments. */
export function blocksOf(source: string): Map<string, string> {
  // Early versions of Prisma 5 have the text in Base64.
  const text = /\s/.test(source) ? source : Buffer.from(source, 'base64').toString();
  const blocks = text.replace(STRING_OR_COMMENT, '$1').matchAll(BLOCK);
  return new Map([...blocks].map(([, name, body]) => [name, body]));
}

export function schemaIn(model: string): string | undefined {
  const name = SCHEMA.exec(model)?.[1];
  return name === undefined ? undefined : (JSON.parse(name) as string);
}

/** The labels that an enum's members are mapped to. */
export function labelsIn(members: string): Map<unknown, unknown> {
  return new Map([...members.matchAll(LABEL)].map(([, member, label]) => [member, JSON.parse(label)]));
}
