import { RuleDefinitionError } from '../../base/definition-error.js';
import type { RuleContext } from '../../definition/context.js';
import type { RuleDefinition } from '../../definition/rule.js';
import type { Class } from '../../dto/metadata.js';
import type { Provider } from '../../request/rules/injector.js';
import { standInRequests, withinTime } from '../../request/rules/stand-in.js';

type Rule = RuleDefinition<unknown>;

/** A rule's name is a member of its instance, so even a request-scoped one is built once with no request. */
async function sampleOf(type: Class, provider: Provider<Rule>): Promise<Rule> {
  let cause: unknown;
  for (const request of standInRequests()) {
    try {
      return await withinTime(() => provider.get(request));
    } catch (error) {
      cause ??= error;
    }
  }
  throw new RuleDefinitionError(
    `The rule class ${type.name} cannot be built without a request, so its name is unknown. ` +
      'Read the request in passes(), not in the constructor.',
    { cause },
  );
}

/** A rule that plans can share, and that hands each validation to the instance of its own request. */
export async function scopedRule(type: Class, provider: Provider<Rule>): Promise<Rule> {
  const sample = await sampleOf(type, provider);
  const slotOf = (context: RuleContext): { rule: Rule; built?: Promise<Rule> } =>
    context.memo(provider, () => ({ rule: sample }));
  const build = (context: RuleContext): Promise<Rule> => {
    const slot = slotOf(context);
    return (slot.built ??= Promise.resolve(provider.get(context.request ?? {})).then(
      (rule) => (slot.rule = rule),
    ));
  };

  const own: Partial<Rule> = {
    passes: async (value, params, context) =>
      (await build(context)).passes?.(value, params, context) ?? false,
    passesAll: async (items) => (await (await build(items[0].context)).passesAll?.(items)) ?? [],
    variant: (value, params, context) => slotOf(context).rule.variant?.(value, params, context),
    cast: (value, params, context) => slotOf(context).rule.cast?.(value, params, context),
  };
  const message: Rule['message'] = (value, params, context) => {
    const { rule } = slotOf(context);
    return typeof rule.message === 'function'
      ? rule.message(value, params, context)
      : (rule.message as string);
  };
  return {
    name: sample.name,
    implicit: sample.implicit,
    takes: sample.takes,
    message: typeof sample.message === 'object' ? sample.message : message,
    parse: sample.parse?.bind(sample),
    placeholders: sample.placeholders?.bind(sample),
    jsonSchema: sample.jsonSchema?.bind(sample),
    ...Object.fromEntries(Object.entries(own).filter(([member]) => member in sample)),
  };
}
