import type { Issue } from './issue.js';
import { setOwn } from './values.js';

export type { Issue };

/** Failures that have no text yet. */
export interface IssueSource {
  /** `isCut` says that there was no room for them all. */
  toIssues(): { issues: Issue[]; isCut: boolean };
}

/**
 * The issues of one validation. Their text is made when they are first read.
 *
 * @example
 * if (!result.valid) console.log(result.errors.first('email'), result.errors.toJSON());
 */
export class ErrorBag {
  #source: IssueSource | Issue[];
  #truncated: boolean;

  constructor(source: IssueSource | Issue[] = [], truncated = false) {
    this.#source = source;
    this.#truncated = truncated;
  }

  get issues(): readonly Issue[] {
    if (Array.isArray(this.#source)) return this.#source;
    const { issues, isCut } = this.#source.toIssues();
    this.#truncated ||= isCut;
    return (this.#source = issues);
  }

  /** Whether there were more issues than `limits.errors` and `limits.reportBytes` let through. */
  get truncated(): boolean {
    // Only their text tells whether they all fit.
    void this.issues;
    return this.#truncated;
  }

  /** Adds an issue, as a request's `after()` does. The message is used as it is. */
  add(path: string, message: string, rule = 'custom'): this {
    (this.issues as Issue[]).push({ path, rule, params: [], message });
    return this;
  }

  has(path: string): boolean {
    return this.first(path) !== undefined;
  }

  /** The first message at a path, or the first of all. */
  first(path?: string): string | undefined {
    return this.issues.find((issue) => path === undefined || issue.path === path)?.message;
  }

  get(path: string): string[] {
    return this.issues.filter((issue) => issue.path === path).map((issue) => issue.message);
  }

  toJSON(): Record<string, string[]> {
    const messages: Record<string, string[]> = {};
    for (const { path, message } of this.issues) {
      if (Object.hasOwn(messages, path)) messages[path].push(message);
      else setOwn(messages, path, [message]);
    }
    return messages;
  }

  /** Without this, `console.log` would show a bag with nothing in it. */
  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return { issues: this.issues, truncated: this.truncated };
  }
}
