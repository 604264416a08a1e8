import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { anchorsOf, pages, read, relativeLinksOf, root } from './markdown.js';

function brokenLinks(page: string, markdown: string) {
  return relativeLinksOf(markdown).filter((link) => {
    const [file, anchor] = link.split('#').map(decodeURIComponent);
    const target = path.resolve(root, file ? path.join(path.dirname(page), file) : page);
    if (!existsSync(target)) return true;
    return Boolean(anchor) && target.endsWith('.md') && !anchorsOf(read(target)).includes(anchor);
  });
}

it.each(pages)('%s links only to files and headings that exist', (page) => {
  expect(brokenLinks(page, read(page))).toEqual([]);
});

it('notices a missing file and a missing heading', () => {
  const markdown =
    '[a](../LICENSE) [b](gone.md) [c](#method) [d](#gone) `[e](code)` [f](https://example.com)';
  expect(brokenLinks('docs/performance.md', markdown)).toEqual(['gone.md', '#gone']);
});
