import { and, js, or, type Code } from '../base/code.js';
import { isIndex } from '../base/path.js';
import { isAsSent, isExcludable, neededBy } from '../plan/needed.js';
import type { PlanNode, Variant } from '../plan/node.js';
import { isObject, isPlainRecord, isText, trims } from './lanes.js';
import { normalised } from './normalised.js';
import { chain, type Branch, type CodePlace, type Scope } from './scope.js';

/** No trimming changes it. */
const PLAIN_TAG = /^[!-~](?:.*[!-~])?$/;

/** A tag that can be only one text is that constant, so that V8 drops the option's own checks of it. */
function knownTag(scope: Scope, key: string, read: Code, texts: readonly string[]): CodePlace['tag'] {
  return { key, value: texts.length === 1 ? scope.constant(texts[0]) : read };
}

/** Declares the tag. One that is inherited names no option, which the option's own test of the record sees to. */
function tagCode({ value, giveUp }: CodePlace, name: Code, key: string): Code {
  return js`if (!(${isObject(value)})) ${giveUp} const ${name} = ${value}[${key}];`;
}

/** A switch on the tag. Each option is a whole node, so its code is that of any record. */
export function variantBranches(
  scope: Scope,
  place: CodePlace,
  { tag, options }: Variant,
  locals: Code[],
): Branch[] {
  const sent = scope.place(tag, js`undefined`, place);
  locals.push(tagCode(place, sent.raw, tag.key));
  const seen = normalised(scope, sent, true, locals).value;
  return [...options].map(([text, option]) => {
    const spellings = isIndex(text) ? [text, Number(text)] : [text];
    const known = seen === sent.raw ? knownTag(scope, tag.key, seen, isIndex(text) ? [] : [text]) : undefined;
    return {
      test: or(spellings.map((one) => js`${seen} === ${scope.constant(one)}`)),
      body: scope.write({ ...scope.standIn(place, option), tag: known }),
    };
  });
}

/** A condition without which the walk rules an option out, or sees it fail, before it has counted a value. */
function mayFit(scope: Scope, { node, value }: CodePlace): Code {
  const { field } = node;
  if (!isAsSent(field) || isExcludable(field)) return js`true`;
  const isList = js`Array.isArray(${value})`;
  if (field.shape === 'list') return js`(${isList} || run?.call?.form)`;
  if (field.shape === 'record') {
    const needed = neededBy(node);
    const tag = needed.find((one) => one.texts !== undefined && !trims(scope, one.field));
    const read = js`${value}[${(tag ?? needed[0])?.key ?? ''}]`;
    const isListed = or(tag?.texts?.map((text) => js`${read} === ${scope.constant(text)}`) ?? []);
    const isThere = needed.length > 0 ? js`${read} !== undefined` : js`true`;
    const fits = tag ? js`(${isListed} || typeof ${read} !== "string" && ${isThere})` : isThere;
    return js`(typeof ${value} === "object" && (${isList} || ${fits}))`;
  }
  const has = (gives: string): boolean => field.checks.some(({ rule }) => rule.gives === gives);
  if (field.has('string')) return js`(typeof ${value} === "string" || ${isList})`;
  return has('number') || has('boolean') || has('string')
    ? js`!(typeof ${value} === "object" && ${isPlainRecord(value)})`
    : js`true`;
}

/** Where one required field of all the options tells them apart, the branch for each of its texts. */
function taggedBranches(
  scope: Scope,
  place: CodePlace,
  options: readonly PlanNode[],
  locals: Code[],
): Branch[] | undefined {
  const textsAt = (option: PlanNode, key: string): readonly string[] => {
    const texts = neededBy(option).find((needed) => needed.key === key)?.texts ?? [];
    return texts.every((text) => PLAIN_TAG.test(text)) ? texts : [];
  };
  for (const { key } of neededBy(options[0])) {
    const lists = options.map((option) => textsAt(option, key));
    if (lists.some(({ length }) => length === 0) || new Set(lists.flat()).size < lists.flat().length)
      continue;
    const tag = scope.name();
    locals.push(tagCode(place, tag, key));
    return options.map((option, index) => ({
      test: or(lists[index].map((text) => js`${tag} === ${scope.constant(text)}`)),
      body: scope.write({ ...scope.standIn(place, option), tag: knownTag(scope, key, tag, lists[index]) }),
    }));
  }
  return undefined;
}

/** Whether a field has one `anyOf` and little else. Other rules beside it are rare, and are left to the walk. */
export function isBareChoice({ field, isParent, keys }: PlanNode): boolean {
  const [choice] = field.choices;
  const isBare = field.checks.every(
    (check) => check === choice || (check.builtIn && /^(?:required|filled|present)$/.test(check.rule.name)),
  );
  return isBare && choice.options?.length !== 0 && !isParent && keys === undefined;
}

/** The branches for `anyOf`. The first option that may fit has to, or the value is left to the walk. */
export function anyOfBranches(scope: Scope, place: CodePlace, locals: Code[]): Branch[] {
  const { node, value, giveUp } = place;
  const options = node.field.choices[0].options ?? [];
  const tagged = taggedBranches(scope, place, options, locals);
  if (tagged !== undefined) return tagged;
  const isFilled = node.field.checks.length > 1 ? [js`isFilled(${value})`] : [];
  const isTidy = trims(scope, node.field) ? js`trimInvisible(${value}) === ${value}` : js`true`;
  const test = or([
    and([isObject(value), js`!Array.isArray(${value}) || !run?.call?.form`, ...isFilled]),
    js`${isText(value)} && ${isTidy} || typeof ${value} === "number" || typeof ${value} === "boolean"`,
  ]);
  const branches = options.map((option) => {
    const at = scope.standIn(place, option);
    return { test: mayFit(scope, at), body: scope.write(at) };
  });
  return [{ test, body: js`${chain(branches, giveUp)} if (${place.output} === undefined) ${giveUp}` }];
}
