import type { FieldRules } from '../../../lib/definition/rule-set.js';
import { compile } from '../../../lib/validator/compile.js';
import { upload } from './fixtures.js';

/** The names of the rules that a value fails. */
export async function failed(rules: FieldRules, file: unknown) {
  const result = await compile({ file: rules }).validate({ file });
  return result.errors?.issues.map((issue) => issue.rule) ?? [];
}

/** The media type that a content comes out with, or `false` if it is refused. */
export async function typeUnder(rules: FieldRules, content: Buffer | string, name?: string) {
  const file = upload(content, name, 'client/claim');
  return (await failed(rules, file)).length === 0 && file.mimetype;
}
