import { type BuiltIn, builtIn, type JsonSchema, type RuleDoc } from '../../definition/rule.js';

interface TextFormat<Name> {
  readonly name: Name;
  /** Judged first, and published in the JSON Schema. It keeps out what `validator` would strip or overlook. */
  readonly pattern?: RegExp;
  readonly test?: (text: string) => boolean;
  readonly schema?: () => JsonSchema;
  readonly message: string;
  readonly doc: Omit<RuleDoc, 'example'>;
}

/** A rule with no parameters, for text that comes out as it was sent. */
export function textFormat<const Name extends string>(
  format: TextFormat<Name>,
): BuiltIn<Name, readonly [], 'string', undefined, []> {
  const { name, pattern, test, schema, message, doc } = format;
  return builtIn({
    name,
    takes: [],
    gives: 'string',
    passes: (value) => typeof value === 'string' && (pattern?.test(value) ?? true) && (test?.(value) ?? true),
    jsonSchema: () => ({ ...(pattern && { pattern: pattern.source }), ...schema?.() }),
    message,
    doc: { ...doc, example: name },
  });
}
