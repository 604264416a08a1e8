import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ErrorBag, type Issue } from '../../base/error-bag.js';
import type { Result } from '../../base/result.js';
import { isRecord, type MaybePromise } from '../../base/values.js';
import { issuesWithin } from '../../base/report-size.js';
import { reportBytesOf, type Limits } from '../../runtime/settings.js';
import { andThen } from '../../base/maybe.js';

export function isStandardSchema(value: unknown): value is StandardSchemaV1 {
  return (
    typeof (value as Partial<StandardSchemaV1> | null | undefined)?.['~standard']?.validate === 'function'
  );
}

/** The keys of a Zod or Valibot object. The standard itself has no way to ask. */
export function standardFields(schema: StandardSchemaV1): string[] | undefined {
  const { shape, entries } = schema as { shape?: unknown; entries?: unknown };
  return [shape, entries].filter(isRecord).map((fields) => Object.keys(fields))[0];
}

function failure(all: readonly StandardSchemaV1.Issue[], limits: Limits): Result<never> {
  const count = Math.min(all.length, limits.errors);
  const { issues, isCut } = issuesWithin(reportBytesOf(limits), count, (index) => issueOf(all[index]));
  return { valid: false, errors: new ErrorBag(issues, isCut || all.length > count) };
}

function issueOf(issue: StandardSchemaV1.Issue): Issue {
  const { code, type } = issue as { code?: unknown; type?: unknown };
  const keys = (issue.path ?? []).map((segment) =>
    String(typeof segment === 'object' ? segment.key : segment),
  );
  return {
    path: keys.join('.'),
    rule: String(code ?? type ?? 'invalid'),
    params: [],
    message: issue.message,
  };
}

export function runStandardSchema(
  schema: StandardSchemaV1,
  input: unknown,
  limits: Limits,
): MaybePromise<Result<unknown>> {
  return andThen(schema['~standard'].validate(input), (result) =>
    result.issues ? failure(result.issues, limits) : { valid: true, data: result.value },
  );
}
