import { EACH, type Segment } from '../base/path.js';
import type { Draft, Part, Use } from './draft.js';
import { identitiesOf } from './expand.js';
import type { Outline } from './outline.js';

// Where a shape stands inside itself, its rules can name nothing outside the rule set that holds it. So it is
// planned with paths that start at that set, and one plan serves every level that has the same rules.

function usesIn(draft: Draft): Use[] {
  return [...draft.uses, ...[...(draft.children?.values() ?? [])].flatMap(usesIn)];
}

function withoutFirst(count: number, { segments, uses, children }: Draft): Draft {
  const less = (length: number): number => Math.max(0, length - count);
  return {
    segments: segments.slice(count),
    uses: uses.map(({ origin, ...use }) => ({
      ...use,
      origin: {
        ...origin,
        declared: origin.declared.slice(count),
        scope: less(origin.scope),
        base: less(origin.base),
        rowScope: less(origin.rowScope),
      },
    })),
    children: children && new Map([...children].map(([key, child]) => [key, withoutFirst(count, child)])),
  };
}

/** Tells apart the parts that may stand at one path of one rule set. */
function outlineOfPart(part: Part): Outline {
  if (part.kind === 'nested' || part.kind === 'variant') return identitiesOf(part);
  return part.kind === 'call' ? [part.rule.name, ...part.params] : [part.kind];
}

/** The drafts of a field as a level, and an outline that only levels with the same rules share. */
export function levelOf(
  written: readonly Draft[],
  path: readonly Segment[],
): { drafts: Draft[]; segments: Segment[]; outline: Outline } {
  const cut = written
    .flatMap(usesIn)
    .reduce((least, { origin }) => Math.min(least, origin.scope), path.length);
  const drafts = written.map((draft) => withoutFirst(cut, draft));
  const segments = path.slice(cut);
  const outline = drafts.flatMap(usesIn).flatMap(({ part, origin, isOpen }) => {
    const { declared, scope, rowScope, message, source } = origin;
    return [EACH, ...declared, scope, rowScope, message, isOpen, ...source, ...outlineOfPart(part)];
  });
  return { drafts, segments, outline: [...segments, segments.length, ...outline] };
}
