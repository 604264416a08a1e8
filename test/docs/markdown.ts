import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const pages = [
  ...readdirSync(root),
  ...readdirSync(path.join(root, 'docs'), { recursive: true }).map((file) => `docs/${file}`),
]
  .filter((file) => file.endsWith('.md'))
  .map((file) => file.replaceAll(path.sep, '/'));

export const read = (page: string) => readFileSync(path.resolve(root, page), 'utf8').replaceAll('\r\n', '\n');

const FENCE = /^ *(`{3,})(.*)\n([^]*?)^ *\1$/gm;
const FILE = /^ts file=(\S+)$/;

/** The files of an app that a page builds up, fenced as "ts file=src/main.ts". They are run in test/package. */
export const filesOf = (markdown: string) =>
  [...markdown.matchAll(FENCE)].flatMap(({ 2: info, 3: code }) => {
    const name = FILE.exec(info)?.[1];
    return name ? [{ name, code }] : [];
  });

/** A page's TypeScript modules. Blank lines stand for the prose, so an error's line is the page's line. */
export function examplesOf(markdown: string) {
  const examples: { line: number; source: string }[] = [];
  for (const { 2: info, 3: code, index } of markdown.matchAll(FENCE)) {
    if (!/^(ts|typescript)\b/.test(info) || FILE.test(info)) continue;
    const line = markdown.slice(0, index).split('\n').length;
    if (info === 'ts') examples.push({ line, source: '' });
    const example = examples.at(-1);
    if (!example || !['ts', 'ts continued'].includes(info)) {
      throw new Error(`Line ${line}: fence an example as "ts", or as "ts continued" after another.`);
    }
    example.source += '\n'.repeat(line + 1 - example.source.split('\n').length) + code;
  }
  return examples;
}

export function relativeLinksOf(markdown: string) {
  const prose = markdown.replace(FENCE, '').replace(/`[^`\n]*`/g, '');
  const links = prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)|\b(?:src|href)="([^"]+)"/gm);
  return [...links].map((link) => link[1] ?? link[2] ?? link[3]).filter((link) => !/^[a-z]+:/.test(link));
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsOf(markdown: string) {
  return [...markdown.replace(FENCE, '').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}
