import { and, js, or, type Code } from '../base/code.js';
import type { PlanNode } from '../plan/node.js';
import { parentCode } from './parent.js';
import { isNoUpload, isObject, isPlainRecord, isRequired } from './lanes.js';
import {
  areContentsUntidy,
  counted,
  rowsOf,
  wholeValue,
  type Branch,
  type Holder,
  type Place,
  type Scope,
} from './scope.js';

/** V8 keeps a read quick for this many shapes of object. */
const QUICK_SHAPES = 4;

/** With fewer optional fields, a record cannot come in more shapes than that. */
const MANY_OPTIONAL = 3;

/** The most entries that are spent on writing a literal for each choice of optional fields. */
const LITERAL_ENTRIES = 128;

/** Objects that keep V8's layouts alive for as long as their plan is. */
const samples = new WeakMap<PlanNode, Map<string, unknown>>();

/**
 * Where a field has only ever held fractions, V8 makes a new box for each one that is copied. Once an object with
 * the same keys has held something else there, the box is shared.
 */
function shareFractions(members: readonly Place[]): void {
  const holder = members.find(({ node }) => node.field.caster?.rule.lane === 'number')?.node;
  if (holder === undefined) return;
  const json = JSON.stringify(Object.fromEntries(members.map(({ node }) => [node.key, null])));
  samples.set(holder, (samples.get(holder) ?? new Map()).set(json, JSON.parse(json)));
}

function literal(members: readonly Place[]): Code {
  shareFractions(members);
  return js`{ ${members.map(({ node, output }) => js`${node.key}: ${output},`)} }`;
}

/** An object that is made whole is several times quicker than one that grows. */
function literals(output: Code, members: readonly Place[], open: readonly Place[]): Code {
  const [first, ...rest] = open;
  if (first === undefined) return js`${output} = ${literal(members)};`;
  const without = members.filter((member) => member !== first);
  return js`if (${first.output} !== undefined) { ${literals(output, members, rest)} } else { ${literals(output, without, rest)} }`;
}

function outputCode({ output, sprint }: Place, members: readonly Place[]): Code {
  const optional = members.filter(
    ({ node: { field } }) => !isRequired(field) && field.fallback === undefined,
  );
  const open = members.length * 2 ** optional.length <= LITERAL_ENTRIES ? optional : [];
  const given = members.flatMap((member) =>
    open.includes(member) || (sprint && isRequired(member.node.field))
      ? []
      : js`${member.output} !== undefined`,
  );
  if (given.length === 0) return literals(output, members, open);
  return js`if (${and(given)}) { ${literals(output, members, open)} } else {
    ${output} = {};
    ${members.map(({ node, output: item }) => js`if (${item} !== undefined) ${output}[${node.key}] = ${item};`)}
  }`;
}

function readOf({ value, tag }: Place, { node, raw }: Place): Code {
  return tag?.key === node.key ? js`${raw} = ${tag.value}` : js`${raw} = ${value}[${node.key}]`;
}

function countOf(members: readonly Place[]): Code {
  return js`${members.map(({ raw }) => js`(${raw} === undefined ? 0 : 1) +`)} 0`;
}

/**
 * Reads a record of many optional fields. Once it has come in so many shapes that every read is a search, it is
 * quicker to go through the keys that were sent.
 */
function varyingReads(scope: Scope, place: Place, members: readonly Place[]): { test: Code; reads: Code } {
  const { value } = place;
  const [shapes, shape, key] = [scope.name(), scope.name(), scope.name()];
  const seen = Array.from({ length: QUICK_SHAPES }, () => scope.name());
  scope.setUp.push(js`let ${seen.map((name) => js`${name} = -1,`)} ${shapes} = 0;`);
  const isVaried = js`${shapes} > ${QUICK_SHAPES}`;
  const cases = members.map(({ node, raw }) => js`case ${node.key}: ${raw} = ${value}[${key}]; break;`);
  const bits = members.map(({ raw }, index) => js`(${raw} === undefined ? 0 : ${1 << (index % 30)}) ^`);
  return {
    test: js`(${isVaried} && ${value}.constructor === Object && ${isNoUpload(value)} || ${isPlainRecord(value)})`,
    reads: js`if (${isVaried}) {
        for (const ${key} in ${value}) if (hasOwnProperty.call(${value}, ${key})) switch (${key}) { ${cases} }
      } else {
        ${members.map((member) => js`${readOf(place, member)};`)}
        const ${shape} = ${bits} 0;
        if (${and(seen.map((name) => js`${shape} !== ${name}`))}) {
          switch (${shapes}++) { ${seen.map((name, index) => js`case ${index}: ${name} = ${shape}; break;`)} }
        }
      }
      ${counted(place, countOf(members))}`,
  };
}

/**
 * Every shape that a read has seen slows it for good. A row that lacks a required field goes to the walk at once,
 * which keeps its shape from the reads that follow.
 */
function plainReads(place: Place, members: readonly Place[]): { test: Code; reads: Code } {
  const { value, node } = place;
  const isSmall = !node.children.some(({ isParent }) => isParent);
  const early = members.filter((member) => isSmall && isRequired(member.node.field));
  const late = members.filter((member) => !early.includes(member));
  const tests = early.map((member) => js`(${readOf(place, member)}) !== undefined`);
  return {
    test: and([...tests, isPlainRecord(value)]),
    reads: js`${late.map((member) => js`${readOf(place, member)};`)} ${counted(place, js`${early.length} + ${countOf(late)}`)}`,
  };
}

/** Most records have no key but their fields, which counting shows. */
function unknownCode(scope: Scope, place: Place, members: readonly Place[]): Code {
  const { ref, value, output } = place;
  const [others, key] = [scope.name(), scope.name()];
  const settled = js`settleUnknown(run, ${ref}, ${wholeValue(place)}, ${output}, ${rowsOf(place)});`;
  return js`let ${others} = -(${countOf(members)});
    for (const ${key} in ${value}) ${others}++;
    if (${others} !== 0) ${place.sprint?.giveUp ?? settled}`;
}

export function recordBranch(scope: Scope, place: Place, locals: Code[]): Branch {
  const { node, ref, value } = place;
  const isVarying = node.children.filter(({ field }) => !isRequired(field)).length >= MANY_OPTIONAL;
  const members: Place[] = [];
  const holder: Holder = { place, members, isPlain: !isVarying };
  const around = { rows: place.rows, holder, sprint: place.sprint, isUntidy: areContentsUntidy(place) };
  for (const [index, child] of node.children.entries()) {
    const member = scope.place(child, js`${ref}.children[${index}]`, around);
    members.push(member);
    locals.push(js`let ${member.raw}, ${member.output};`);
    scope.keys.add(child.key);
  }
  const { test, reads } = isVarying ? varyingReads(scope, place, members) : plainReads(place, members);
  const unknown = scope.task.settings.unknown === 'strip' ? [] : unknownCode(scope, place, members);
  const contents = js`${reads} ${members.map((member) => scope.write(member))} ${outputCode(place, members)} ${unknown}`;
  // A sprint that gets past a required field has shown the record to be filled.
  const isShown = place.sprint !== undefined && members.some((member) => isRequired(member.node.field));
  const some = isVarying
    ? []
    : members.slice(0, 2).map(({ node }) => js`${value}[${node.key}] !== undefined`);
  const filled = isShown ? js`true` : or(some);
  return {
    test: js`${isObject(value)} && ${test}`,
    body: parentCode(scope, place, { lane: 'record', filled }, contents),
  };
}
