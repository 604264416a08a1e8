import type { AnyRule } from '../definition/rule.js';

/** The texts that belong to no rule. */
export const PHRASES = {
  /** What `:attribute` calls the input as a whole. */
  input: 'input',
  'summary.one': ':message (and :count more error)',
  'summary.other': ':message (and :count more errors)',
} as const;

/** A rule's own text for a variant. The variant `''` is the plain key. */
export function ownMessage({ message }: AnyRule, variant: string | undefined): string | undefined {
  if (typeof message === 'string') return message;
  return typeof message === 'object' ? (message[variant ?? ''] ?? message['']) : undefined;
}
