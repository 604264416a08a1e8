import type { Issue } from '../base/error-bag.js';
import { NO_ROWS, type Segment } from '../base/path.js';
import type { RuleContext } from '../definition/context.js';
import { snakeCase } from '../definition/names.js';
import { closureRule } from '../rules/logic/closure.js';
import { engineRules } from '../rules/logic/engine.js';
import { FieldContext } from '../runtime/context.js';
import type { Failure, Run } from '../runtime/run.js';
import type { Catalog } from './catalog.js';
import { ownMessage } from './english.js';
import { fieldsAround } from './ownership.js';
import { pathText, Placeholders, type Text } from './placeholders.js';
import { holdsFor } from './table.js';
import { fill } from './template.js';

/** All of an issue that does not depend on the input, kept on its check for the next failure. */
interface Prepared {
  readonly catalog: Catalog;
  /** The two parts of the path. */
  readonly above: readonly Segment[];
  readonly segments: readonly Segment[];
  readonly variant: string | undefined;
  readonly rule: string;
  readonly params: readonly string[];
  readonly path: Text;
  readonly placeholders: Placeholders;
  readonly message: Text;
}

/** A context whose paths start at the root of the input. */
function outermost({ level }: Run, context: RuleContext): RuleContext {
  return level
    ? outermost(level.outer, new FieldContext(level.outer, level.holder, undefined, NO_ROWS))
    : context;
}

/** The user's message goes first, then the translator's, then ours. */
function messageText(
  catalog: Catalog,
  { check, context, run }: Failure,
  prepared: Omit<Prepared, 'message'>,
): Text {
  const { rule, params } = check;
  const { variant, above, segments, placeholders } = prepared;
  const keys = variant ? [`${prepared.rule}.${variant}`, prepared.rule] : [prepared.rule];
  // A custom rule that takes a built-in rule's name does not take its translations.
  const isOurs = check.builtIn || engineRules.includes(rule);
  const translation = isOurs ? catalog.builtIn(keys) : undefined;
  const fixed = translation ?? ownMessage(rule, variant);
  const language = isOurs && translation === undefined ? 'en' : catalog.locale;
  const { message } = rule;
  const standard: Text =
    fixed === undefined && typeof message === 'function'
      ? (context) => fill(placeholders.template(message.call(rule, context.value, params, context)), context)
      : placeholders.template(fixed ?? (closureRule.message as string), language);
  const overrides = catalog
    .overrides(above.concat(segments), keys, fieldsAround(outermost(run, context)))
    .map((entry) => ({ entry, text: placeholders.template(entry.text) }));
  if (overrides.length === 0 && catalog.translator === undefined) return standard;
  return (context) => {
    const override = overrides.find(({ entry }) => holdsFor(entry, context.rows));
    if (override !== undefined) return fill(override.text, context);
    const values = placeholders.values(context);
    for (const key of keys) {
      const translated = catalog.translate(key, values);
      if (translated !== undefined) return translated;
    }
    return fill(standard, context);
  };
}

function prepare(catalog: Catalog, failure: Failure, variant: string | undefined): Prepared {
  const { check, segments } = failure;
  const { above } = failure.run;
  const common = {
    catalog,
    above,
    segments,
    variant,
    rule: snakeCase(check.rule.name),
    // Issues of many validations share this list.
    params: Object.freeze([...check.texts]),
    path: pathText(above.concat(segments)),
    placeholders: new Placeholders(catalog, check, above, segments),
  };
  return { ...common, message: messageText(catalog, failure, common) };
}

/** One check may fail in turn at each field of a group, or in each of its variants. */
const KEPT_PER_CHECK = 4;

function preparedFor(catalog: Catalog, failure: Failure, variant: string | undefined): Prepared {
  const { check, segments } = failure;
  const { above } = failure.run;
  const kept = (check.template ??= []) as Prepared[];
  for (const one of kept)
    if (
      one.catalog === catalog &&
      one.segments === segments &&
      one.above === above &&
      one.variant === variant
    )
      return one;
  if (kept.unshift(prepare(catalog, failure, variant)) > KEPT_PER_CHECK) kept.pop();
  return kept[0];
}

export function toIssue(catalog: Catalog, failure: Failure): Issue {
  const { check, context, text } = failure;
  const variant = check.rule.variant?.(context.value, check.params, context);
  const prepared = preparedFor(catalog, failure, variant);
  const message = text === undefined ? prepared.message : prepared.placeholders.template(text);
  return {
    path: fill(prepared.path, context),
    rule: prepared.rule,
    params: prepared.params,
    message: fill(message, context),
  };
}
