import { compile, type CompileOptions } from '../../../lib/core.js';

/** The output, or the failures as `path:rule`. Without a record, it is also asked of a schema that has generated code. */
export async function outcome(rules: unknown, input: unknown, stored?: object, options?: CompileOptions) {
  const schema = compile(rules as never, options);
  let last: unknown;
  for (let round = 0; round < (stored ? 1 : 200); round++) {
    const { data, errors } = await schema.validate(input, stored && { stored });
    const got = errors ? errors.issues.map(({ path, rule }) => `${path}:${rule}`).join(' ') : data;
    if (round > 0 && JSON.stringify(got) !== JSON.stringify(last))
      throw new Error('The verdict has changed.');
    last = got;
  }
  return last;
}
