import { and, js, or, type Code } from '../base/code.js';
import { isIndex } from '../base/path.js';
import type { Field, PlanNode, Variant } from '../plan/node.js';
import { nodesOf } from '../plan/tree-node.js';
import { isAsSent, isObject, isPlainRecord, isRequired, isSelfContained, isText, trims } from './lanes.js';
import { listedTexts } from './leaf.js';
import {
  areContentsUntidy,
  chain,
  rowsOf,
  tidied,
  walked,
  wholeValue,
  type Branch,
  type Place,
  type Scope,
} from './scope.js';

/** No trimming changes it. */
const PLAIN_TAG = /^[!-~](?:.*[!-~])?$/;

/** A tag that can be only one text is that constant, so that V8 drops the option's own checks of it. */
function knownTag(scope: Scope, key: string, read: Code, texts: readonly string[]): Place['tag'] {
  return { key, value: texts.length === 1 ? scope.constant(texts[0]) : read };
}

/** Declares the tag. A sprint gives up on what is no object, so that V8 need not ask that again for the option. */
function tagCode({ value, sprint }: Place, name: Code, read: Code): Code {
  if (sprint === undefined) return js`const ${name} = ${isObject(value)} ? ${read} : undefined;`;
  return js`if (!(${isObject(value)})) ${sprint.giveUp} const ${name} = ${read};`;
}

/** A switch on the tag. Each option is a whole node, so its code is that of any record. */
export function variantBranches(
  scope: Scope,
  place: Place,
  { tag, options }: Variant,
  locals: Code[],
): Branch[] {
  const { value } = place;
  if (tag.key in Object.prototype) return [];
  scope.keys.add(tag.key);
  const sent = scope.name();
  const at = { ...scope.standIn(place, tag), isUntidy: areContentsUntidy(place) };
  const read = js`${value}[${tag.key}]`;
  const seen = isAsSent(tag.field)
    ? read
    : js`normalise(run, ${at.ref}.field, ${tidied(at, read)}, ${rowsOf(at)})`;
  locals.push(tagCode(place, sent, seen));
  const isRead = isAsSent(tag.field) && value === place.raw;
  return [...options].flatMap(([text, option]) => {
    if (trims(scope, at, tag.field) ? !PLAIN_TAG.test(text) : !(text.charCodeAt(0) > 32)) return [];
    const spellings = (isIndex(text) ? [text, Number(text)] : [text]).map(
      (one) => js`${sent} === ${scope.constant(one)}`,
    );
    // An inherited tag names no option. In a sprint, the option's own test of the record sees to that.
    const isOwn = place.sprint ? js`true` : isPlainRecord(value);
    return {
      test: js`${or(spellings)} && ${isOwn}`,
      body: scope.write({
        ...scope.standIn(place, option),
        tag: isRead ? knownTag(scope, tag.key, sent, isIndex(text) ? [] : [text]) : undefined,
      }),
    };
  });
}

function isUnconditional({ checks }: Field): boolean {
  return !checks.some(({ rule }) => rule.excludes);
}

/** The fields that an option cannot do without, if it is an object. */
function neededBy({ field, children, variant }: PlanNode): PlanNode[] {
  if (field.shape !== 'record' || !isAsSent(field) || !isUnconditional(field) || variant) return [];
  return children.filter((child) => isRequired(child.field) && !(child.key in Object.prototype));
}

/** A condition without which an option surely fails, so that no failure need be made to find that out. */
function mayFit(scope: Scope, place: Place, isRecord: Code): Code {
  const { node, value } = place;
  const needed = neededBy(node);
  if (needed.length === 0) {
    const { field } = node;
    const has = (gives: string): boolean => field.checks.some(({ rule }) => rule.gives === gives);
    if (!isAsSent(field) || !isUnconditional(field)) return js`true`;
    if (field.has('string')) return js`(typeof ${value} === "string" || Array.isArray(${value}))`;
    return has('number') || has('boolean') || has('string')
      ? js`!(${isRecord} && ${isPlainRecord(value)})`
      : js`true`;
  }
  const tests = needed.flatMap(({ key, field }) => {
    const listed = isAsSent(field) && !trims(scope, place, field) ? listedTexts(scope, field) : undefined;
    const read = js`${value}[${key}]`;
    const isListed = listed?.texts.map((text) => js`${read} === ${scope.constant(text)}`);
    return isListed ? js`(${or(isListed)} || typeof ${read} !== "string" && ${read} !== undefined)` : [];
  });
  const first = js`${value}[${needed[0].key}] !== undefined`;
  return js`(${isRecord} ? ${tests[0] ?? first} : Array.isArray(${value}))`;
}

/** Where one required field of all the options tells them apart, the branch for each of its texts. */
function taggedBranches(
  scope: Scope,
  place: Place,
  options: readonly PlanNode[],
  locals: Code[],
): Branch[] | undefined {
  const textsAt = (option: PlanNode, key: string): readonly string[] => {
    const { field } = neededBy(option).find((child) => child.key === key) ?? {};
    const texts = field && isAsSent(field) ? (listedTexts(scope, field)?.texts ?? []) : [];
    return texts.every((text) => PLAIN_TAG.test(text)) ? texts : [];
  };
  for (const { key } of neededBy(options[0])) {
    const lists = options.map((option) => textsAt(option, key));
    if (lists.some(({ length }) => length === 0) || new Set(lists.flat()).size < lists.flat().length)
      continue;
    const tag = scope.name();
    locals.push(tagCode(place, tag, js`${place.value}[${key}]`));
    return options.map((option, index) => ({
      test: or(lists[index].map((text) => js`${tag} === ${scope.constant(text)}`)),
      body: scope.write({ ...optionAt(scope, place, option), tag: knownTag(scope, key, tag, lists[index]) }),
    }));
  }
  return undefined;
}

function optionAt(scope: Scope, place: Place, option: PlanNode): Place {
  return { ...scope.standIn(place, option, place.value), isUntidy: areContentsUntidy(place) };
}

/** In a sprint, the first option that may fit has to. */
function firstFit(scope: Scope, place: Place, options: readonly PlanNode[]): Code {
  const isRecord = js`(${isObject(place.value)} && !Array.isArray(${place.value}))`;
  const branches = options.map((option) => {
    const at = optionAt(scope, place, option);
    return { test: mayFit(scope, at, isRecord), body: scope.write(at) };
  });
  return chain(branches, walked(place));
}

/** Tries each option that may fit, with the failures so far put aside. */
function attempts(scope: Scope, place: Place, options: readonly PlanNode[], otherwise: Code): Code {
  const { value, output } = place;
  const [done, earlier, isRecord] = [scope.name(), scope.name(), scope.name()];
  const tries = options.map((option) => {
    const at = optionAt(scope, place, option);
    return js`if (${mayFit(scope, at, isRecord)}) {
      ${scope.write(at)}
      if (run.failures === undefined) break ${done};
      ${output} = run.failures = undefined;
    }`;
  });
  return js`const ${earlier} = run.failures, ${isRecord} = ${isObject(value)} && !Array.isArray(${value});
    if (${earlier} !== undefined) run.failures = undefined;
    ${done}: {
      ${tries}
      run.failures = ${earlier};
      ${otherwise}
    }
    if (${earlier} !== undefined) run.failures = ${earlier};`;
}

/** The branch for a value that one of several options must make the output of. */
export function anyOfBranches(scope: Scope, place: Place, locals: Code[]): Branch[] {
  const { node, ref, value, output } = place;
  const { field } = node;
  const [choice] = field.choices;
  const options = choice.options ?? [];
  const own = field.checks.filter((check) => check !== choice);
  // Other rules beside the options are rare, and are left to the walk with all that they bring.
  const isBare = own.every(({ builtIn, rule }) => builtIn && /^(?:required|filled|present)$/.test(rule.name));
  if (!isBare || options.length === 0 || node.isParent || node.keys !== undefined) return [];
  const isInline = options.flatMap(nodesOf).every(isSelfContained);
  // An object that fits an option with a required field is filled, so that need only be asked when none fits.
  const asksLast = isInline && own.length > 0 && options.every((option) => neededBy(option).length > 0);
  const isFilled = js`isFilled(${value})`;
  const test = or([
    and([
      isObject(value),
      js`!Array.isArray(${value}) || !run.call?.form`,
      ...(own.length > 0 && !asksLast ? [isFilled] : []),
    ]),
    js`${isText(value)} || typeof ${value} === "number" || typeof ${value} === "boolean"`,
  ]);
  if (place.sprint !== undefined)
    return taggedBranches(scope, place, options, locals) ?? [{ test, body: firstFit(scope, place, options) }];
  if (isInline) {
    const none = js`fitsNone(run, ${ref}.field, ${ref}.field.choices[0], ${wholeValue(place)}, ${rowsOf(place)});`;
    const otherwise = asksLast ? js`if (${isFilled}) ${none} else ${walked(place)}` : none;
    return [{ test, body: attempts(scope, place, options, otherwise) }];
  }
  const visit = scope.constant(scope.task.delegate());
  const body = js`${output} = tryOptions(run, ${ref}.field, ${ref}.field.choices[0], ${wholeValue(place)}, ${rowsOf(place)}, ${visit});`;
  return [{ test, body }];
}
