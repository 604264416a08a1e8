import { setOwn } from '../base/values.js';
import type { JsonSchema } from '../definition/rule.js';
import { addKeywords, orNull } from '../json-schema/combine.js';
import { jsonTypes } from '../json-schema/json-type.js';
import { checkKeywords } from '../json-schema/rule-keywords.js';
import { SchemaWriter } from '../json-schema/schema-writer.js';
import type { Check, PlanNode } from '../plan/node.js';
import { contentsOf, kindOf, requiredBy, shapeOf, type SentKind } from './reading.js';

/** The kinds that are text in a response, whatever a request may have. */
const AS_TEXT: Partial<Record<SentKind, JsonSchema>> = {
  bigint: { pattern: '^-?\\d+$' },
  decimal: {},
  date: { format: 'date-time' },
  'formatted date': {},
};

/** Describes what the serializer sends. */
export class ResponseWriter extends SchemaWriter {
  protected override describe(node: PlanNode): JsonSchema {
    const { field } = node;
    const shape = shapeOf(node);
    const { kind } = kindOf(field);
    const asText = shape ? undefined : AS_TEXT[kind];
    const own =
      (field.shape ?? !shape) ? jsonTypes(field, 'output').filter((type) => type !== 'file') : ['object'];
    const types = asText ? ['string'] : own;
    // `required` takes `""` and `[]` here, and the keywords of `date` are for what it reads.
    const applies = ({ builtIn, rule }: Check): boolean =>
      !builtIn || !['required', 'accepted', 'declined', 'date'].includes(rule.name);
    const schema = checkKeywords(field.checks.filter(applies), types, this.options.dialect);
    addKeywords(schema, asText ?? {});
    this.nameEnum(schema, field);
    if (shape && (node.isParent || contentsOf(node))) addKeywords(schema, this.inside(node, schema.type));
    return field.nullable ? orNull(schema) : schema;
  }

  protected override keepsTag(node: PlanNode): boolean {
    return requiredBy(node) !== undefined;
  }

  protected override hasTextTag({ field }: PlanNode): boolean {
    return jsonTypes(field, 'output').join() === 'string';
  }

  protected override fields(node: PlanNode): JsonSchema {
    const { named = [], rest } = contentsOf(node) ?? {};
    const shape = shapeOf(node);
    const write = (inner: PlanNode | undefined): JsonSchema => (inner ? this.write(inner) : {});
    // A list closes up around an item that is not sent, so its positions mean nothing.
    const list = { items: named.length === 0 && rest?.node ? this.write(rest.node) : undefined };
    if (shape === 'list') return list;
    const properties = {};
    for (const { key, node: child } of named) setOwn(properties, key, write(child));
    const required = named.filter((each) => each.requiredBy !== undefined).map(({ key }) => key);
    return {
      ...(shape === 'either' && list),
      properties: named.length > 0 ? properties : undefined,
      required: required.length > 0 ? required : undefined,
      additionalProperties: rest ? write(rest.node) : false,
    };
  }
}
