/** One library's validator for one form, and how to read what it gives. */
export interface Library<Result = unknown, Issue = unknown> {
  validate(input: unknown): Result | Promise<Result>;
  /** The output, if the input was valid. */
  data(result: Result): unknown;
  issues(result: Result): readonly Issue[];
  /** Where it failed, in the library's own form. */
  path(issue: Issue): unknown;
  message(issue: Issue): string;
  /** Whether it reports only the first fault that it meets. */
  readonly stopsEarly?: boolean;
  /** The path as `items.0.qty`, where the library's own form is another. It is not timed. */
  dottedPath?(issue: Issue): string;
}
