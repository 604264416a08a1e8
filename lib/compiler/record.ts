import { and, js, type Code } from '../base/code.js';
import { isRequired } from '../plan/needed.js';
import type { PlanNode } from '../plan/node.js';
import { isObject, isPlainRecord } from './lanes.js';
import { buildCode, ownCode } from './parent.js';
import { counted, type Branch, type CodePlace, type Scope } from './scope.js';

/** V8 keeps a read quick for this many shapes of object. */
const QUICK_SHAPES = 4;

/** With fewer optional fields, a search for each is quicker than going through the keys. */
const MANY_OPTIONAL = 12;

/** The most entries that are spent on writing a literal for each choice of optional fields. */
const LITERAL_ENTRIES = 128;

/** Objects that keep V8's layouts alive for as long as their plan is. */
const samples = new WeakMap<PlanNode, Map<string, unknown>>();

/**
 * Where a field has only ever held fractions, V8 makes a new box for each one that is copied. Once an object with
 * the same keys has held something else there, the box is shared.
 */
function shareFractions(members: readonly CodePlace[]): void {
  const holder = members.find(({ node }) => node.field.caster?.rule.lane === 'number')?.node;
  if (holder === undefined) return;
  const json = JSON.stringify(Object.fromEntries(members.map(({ node }) => [node.key, null])));
  samples.set(holder, (samples.get(holder) ?? new Map()).set(json, JSON.parse(json)));
}

function literal(members: readonly CodePlace[]): Code {
  shareFractions(members);
  return js`{ ${members.map(({ node, output }) => js`${node.key}: ${output},`)} }`;
}

/** An object that is made whole is several times quicker than one that grows. */
function literals(output: Code, members: readonly CodePlace[], open: readonly CodePlace[]): Code {
  const [first, ...rest] = open;
  if (first === undefined) return js`${output} = ${literal(members)};`;
  const without = members.filter((member) => member !== first);
  return js`if (${first.output} !== undefined) { ${literals(output, members, rest)} } else { ${literals(output, without, rest)} }`;
}

/** Makes the output of its members'. Where all `havePassed`, a required one is sure to have an output. */
export function outputCode({ output }: CodePlace, members: readonly CodePlace[], havePassed: boolean): Code {
  const optional = members.filter(
    ({ node: { field } }) => !isRequired(field) && field.fallback === undefined,
  );
  const open = members.length * 2 ** optional.length <= LITERAL_ENTRIES ? optional : [];
  const given = members.flatMap((member) =>
    open.includes(member) || (havePassed && isRequired(member.node.field))
      ? []
      : js`${member.output} !== undefined`,
  );
  if (given.length === 0) return literals(output, members, open);
  return js`if (${and(given)}) { ${literals(output, members, open)} } else {
    ${output} = {};
    ${members.map(({ node, output: item }) => js`if (${item} !== undefined) ${output}[${node.key}] = ${item};`)}
  }`;
}

function readOf({ value, tag }: CodePlace, { node, raw }: CodePlace): Code {
  return tag?.key === node.key ? js`${raw} = ${tag.value}` : js`${raw} = ${value}[${node.key}]`;
}

function countOf(members: readonly CodePlace[]): Code {
  return js`${members.map(({ raw }) => js`(${raw} === undefined ? 0 : 1) +`)} 0`;
}

/**
 * Reads a record of many optional fields. Once it has come in so many shapes that every read is a search, it is
 * quicker to go through the keys that were sent.
 */
function varyingReads(
  scope: Scope,
  place: CodePlace,
  members: readonly CodePlace[],
): { test: Code; reads: Code } {
  const { value } = place;
  const [shapes, shape, key] = [scope.name(), scope.name(), scope.name()];
  const seen = Array.from({ length: QUICK_SHAPES }, () => scope.name());
  scope.setUp.push(js`let ${seen.map((name) => js`${name} = -1,`)} ${shapes} = 0;`);
  const isVaried = js`${shapes} > ${QUICK_SHAPES}`;
  const cases = members.map(({ node, raw }) => js`case ${node.key}: ${raw} = ${value}[${key}]; break;`);
  const bits = members.map(({ raw }, index) => js`(${raw} === undefined ? 0 : ${1 << (index % 30)}) ^`);
  return {
    test: isPlainRecord(value),
    reads: js`if (${isVaried}) {
        for (const ${key} of Object.getOwnPropertyNames(${value})) switch (${key}) { ${cases} }
      } else {
        ${members.map((member) => js`${readOf(place, member)};`)}
        const ${shape} = ${bits} 0;
        if (${and(seen.map((name) => js`${shape} !== ${name}`))}) {
          switch (${shapes}++) { ${seen.map((name, index) => js`case ${index}: ${name} = ${shape}; break;`)} }
        }
      }`,
  };
}

/**
 * Every shape that a read has seen slows it for good. A row that lacks a required field is given up at once, which
 * keeps its shape from the reads that follow.
 */
function plainReads(
  place: CodePlace,
  members: readonly CodePlace[],
  mayGiveUp: boolean,
): { test: Code; reads: Code } {
  const { value, node } = place;
  const isSmall = mayGiveUp && !node.children.some(({ isParent }) => isParent);
  const early = members.filter((member) => isSmall && isRequired(member.node.field));
  const late = members.filter((member) => !early.includes(member));
  const tests = early.map((member) => js`(${readOf(place, member)}) !== undefined`);
  return {
    test: and([...tests, isPlainRecord(value)]),
    reads: js`${late.map((member) => js`${readOf(place, member)};`)}`,
  };
}

/** Leaves a record with a key that has no rules to the walk, which refuses or keeps it. */
function unknownCode(scope: Scope, { value, giveUp }: CodePlace, members: readonly CodePlace[]): Code {
  const key = scope.name();
  const cases = members.map(({ node }) => js`case ${node.key}:`);
  return js`for (const ${key} in ${value}) switch (${key}) { ${cases} ${members.length > 0 ? js`break;` : []} default: ${giveUp} }`;
}

/** A plain read of `constructor` would find the prototype's. */
export function isReadable({ field, children }: PlanNode): boolean {
  return field.shape !== 'list' && !children.some(({ key }) => key in Object.prototype);
}

/** The places of a record's fields, the test that it is plain, and the code that then reads them. */
export function readRecord(
  scope: Scope,
  place: CodePlace,
  locals: Code[],
  mayGiveUp: boolean,
): { members: CodePlace[]; test: Code; reads: Code } {
  const { node, ref } = place;
  const members: CodePlace[] = [];
  const around = { ...place, holder: { place, members } };
  for (const [index, child] of node.children.entries()) {
    const member = scope.place(child, js`${ref}.children[${index}]`, around);
    members.push(member);
    locals.push(js`let ${member.raw}, ${member.output};`);
    scope.keys.add(child.key);
  }
  const isVarying = node.children.filter(({ field }) => !isRequired(field)).length >= MANY_OPTIONAL;
  return {
    members,
    ...(isVarying ? varyingReads(scope, place, members) : plainReads(place, members, mayGiveUp)),
  };
}

export function recordBranch(scope: Scope, place: CodePlace, locals: Code[]): Branch {
  const { value } = place;
  const { members, test, reads } = readRecord(scope, place, locals, true);
  const required = members.filter(({ node }) => isRequired(node.field));
  const optional = members.filter((member) => !required.includes(member));
  // An object that gets past a required field is filled.
  const own = ownCode(scope, place, {
    lane: 'record',
    filled: required.length > 0 ? js`true` : js`isFilled(${value})`,
  });
  return {
    test: js`${isObject(value)} && ${test}`,
    body: js`${own} ${reads} ${counted(js`${required.length} + ${countOf(optional)}`)}
      ${members.map((member) => scope.write(member))}
      ${scope.settings.unknown === 'strip' ? [] : unknownCode(scope, place, members)}
      ${outputCode(place, members, true)} ${buildCode(scope, place)}`,
  };
}
