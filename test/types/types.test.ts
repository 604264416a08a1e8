import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { typeCheck } from './compiler.js';

// In a case, `// @ts-expect-error <text>` means that the next line has an error which holds that text.
const DIRECTIVE = /\/\/ @ts-expect-error (.+)/;

const folder = new URL('cases/', import.meta.url);
const cases = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]),
);

const controls = {
  'wrong-type.ts': `import type { Infer } from 'nestjs-rulebase/core';
    import { same } from './same.js';
    same<Infer<{ a: 'string' }>, { a: string }>();`,
  'wrong-text.ts': `// @ts-expect-error something else\nexport const count: number = 'one';`,
  'no-error.ts': `// @ts-expect-error anything\nexport const count: number = 1;`,
};

const modules: Record<string, string> = { ...cases, ...controls };
let project: ReturnType<typeof typeCheck>;

beforeAll(() => {
  const undirected = Object.entries(modules).map(([name, source]) => [
    name,
    source.replaceAll('@ts-expect-error', ''),
  ]);
  project = typeCheck(Object.fromEntries(undirected));
}, 180_000);

function surprisesIn(name: string) {
  const expected = new Map(
    modules[name].split('\n').flatMap((line, index) => {
      const text = DIRECTIVE.exec(line)?.[1].trim();
      return text ? [[index + 2, text] as const] : [];
    }),
  );
  const errors = project.errorsOf(name);
  const missed = [...expected].filter(
    ([line, text]) => !errors.some((error) => error.line === line && error.text.includes(text)),
  );
  return [
    ...errors.filter(({ line }) => !expected.has(line)).map(({ line, text }) => `${line}: ${text}`),
    ...missed.map(
      ([line, text]) =>
        `${line}: wanted "${text}", got "${errors.find((error) => error.line === line)?.text ?? ''}"`,
    ),
  ];
}

it.each(Object.keys(cases))('%s has the types and the errors that it says', (name) => {
  expect(surprisesIn(name)).toEqual([]);
});

it.each(Object.keys(controls))('notices %s', (name) => expect(surprisesIn(name)).toHaveLength(1));

it('shows plain object types on hover, in the order written', () => {
  expect(project.hoversOf('hover.ts')).toMatchObject({
    post: '{ title: string; status: "draft" | "published"; publishAt?: Date | null | undefined; tags?: number[] | undefined; }',
    order: '{ buyer: { name: string; }; lines: { qty: number; }[]; }',
    patch: '{ buyer?: { name?: string | undefined; } | undefined; lines?: { qty: number; }[] | undefined; }',
    schema: expect.stringMatching(
      /^Schema<{ page: number; }, unknown> & .* input: { page\?: string \| number/,
    ),
  });
});
