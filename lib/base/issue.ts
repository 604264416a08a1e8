/**
 * One failed rule at one path. The input as a whole has the path `''`.
 *
 * @example
 * const issue: Issue = { path: 'items.0.qty', rule: 'min', params: ['1'], message: '...' };
 */
export interface Issue {
  readonly path: string;
  readonly rule: string;
  readonly params: readonly string[];
  readonly message: string;
}
