import { js, type Code } from '../base/code.js';
import type { PlanNode } from '../plan/node.js';
import type { Settings } from '../runtime/settings.js';
import { leafCode, parentCode } from './checks.js';
import { isPlain, LANE_TESTS, laneOf } from './lane.js';
import { rowsOf, Scope, type Place } from './scope.js';

/** One field of a record. */
interface Member {
  readonly child: PlanNode;
  readonly key: string;
  readonly at: Place;
  readonly read: Code;
  /**
   * Whether its absence sends the whole record to the plain walk. Every shape of object that a read has seen
   * slows it for good, so this keeps the shapes of invalid rows from the reads that valid ones go through.
   */
  readonly early: boolean;
}

/** Writes the function for a plan: the walk as straight code and loops, with each value's usual case inline. */
class Generator {
  readonly scope = new Scope();

  constructor(private readonly settings: Settings) {}

  node(node: PlanNode, place: Place): Code {
    const { field } = node;
    const { value, output } = place;
    const otherwise = js`${output} = visit(run, ${place.node}, ${value}, ${rowsOf(place)});`;
    const lane = laneOf(node);
    if (lane === undefined || field.segments.length >= this.settings.limits.depth) return otherwise;
    const members = this.members(node, place);
    const reads = members.flatMap(({ early, read }) => (early ? js`(${read}) !== undefined &&` : []));
    const inLane = node.isParent
      ? parentCode(
          this.scope,
          field,
          lane,
          place,
          node.each ? this.list(node.each, place) : this.record(node, members, place),
        )
      : leafCode(this.scope, field, lane, place);
    const branches = [js`if (${LANE_TESTS[lane](value, reads)}) { ${inLane} }`];
    if (node.children.length === 0 && isPlain(field) && !field.checks.some(({ rule }) => rule.implicit)) {
      if (field.nullable) branches.push(js`else if (${value} === null) ${output} = null;`);
      if (field.fallback === undefined) branches.push(js`else if (${value} === undefined) {}`);
    }
    const trim = field.trim ? [js`if (typeof ${value} === "string") ${value} = ${value}.trim();`] : [];
    return js`${members.map(({ at }) => js`let ${at.value}, ${at.output};`)} ${trim} ${branches} else ${otherwise}`;
  }

  private place(node: Code, rows: readonly Code[]): Place {
    return { node: this.scope.bind(node), value: this.scope.name(), output: this.scope.name(), rows };
  }

  private list(each: PlanNode, place: Place): Code {
    const [index, length, kept] = [this.scope.name(), this.scope.name(), this.scope.name()];
    const item = this.place(js`${place.node}.each`, [...place.rows, index]);
    return js`const ${length} = ${place.value}.length;
      spend(run, ${length}, ${place.node}.field, ${rowsOf(place)});
      ${place.output} = new Array(${length});
      let ${kept} = 0;
      for (let ${index} = 0; ${index} < ${length}; ${index}++) {
        let ${item.value} = ${place.value}[${index}], ${item.output};
        ${this.node(each, item)}
        if (${item.output} !== undefined) ${place.output}[${kept}++] = ${item.output};
      }
      if (${kept} < ${length}) ${place.output}.length = ${kept};`;
  }

  private members({ children }: PlanNode, place: Place): Member[] {
    const isSmall = !children.some(({ isParent }) => isParent);
    return children.map((child, index) => {
      const { key, field } = child;
      const at = this.place(js`${place.node}.children[${index}]`, place.rows);
      const isRequired = field.has('required') && !field.sometimes && !field.fallback && isPlain(field);
      this.scope.keys.add(key);
      return { child, key, at, read: js`${at.value} = ${place.value}[${key}]`, early: isSmall && isRequired };
    });
  }

  private record(node: PlanNode, fields: readonly Member[], place: Place): Code {
    const { value, output } = place;
    const after: Code[] = [];
    if (this.settings.unknown !== 'strip') {
      after.push(js`settleUnknown(run, ${place.node}, ${value}, ${output}, ${rowsOf(place)});`);
    }
    if (node.nested?.build !== undefined) {
      const build = this.scope.bind(js`${place.node}.nested.build`);
      after.push(js`if (run.failures === undefined) ${output} = ${build}(${output});`);
    }
    return js`${fields.flatMap(({ early, read }) => (early ? [] : js`${read};`))}
      run.left -= ${fields.map(({ at }) => js`(${at.value} === undefined ? 0 : 1) +`)} 0;
      ${fields.map(({ child, at }) => this.node(child, at))}
      if (${fields.map(({ at }) => js`${at.output} !== undefined &&`)} true) {
        ${output} = { ${fields.map(({ key, at }) => js`${key}: ${at.output},`)} };
      } else {
        ${output} = {};
        ${fields.map(({ key, at }) => js`if (${at.output} !== undefined) ${output}[${key}] = ${at.output};`)}
      }
      ${after}`;
  }
}

/** The body of a function that returns `(plan) => (run, input) => output`. It depends only on the plan's shape. */
export function generate(plan: PlanNode, settings: Settings): string {
  const generator = new Generator(settings);
  const body = generator.node(plan, { node: js`plan`, value: js`input`, output: js`output`, rows: [] });
  const { bindings, keys } = generator.scope;
  // Only own properties may be read, even after something has added to Object.prototype.
  const polluted = [...keys].map((key) => js`PLAIN[${key}] !== undefined ||`);
  // The parentheses ask V8 to compile each function at once, in place of scanning it first and again later.
  return js`"use strict";
    const { visit, judge, fail, spend, settleUnknown, FieldContext, NO_ROWS, UPLOAD } = runtime, PLAIN = Object.prototype;
    return (function bind(plan) {
      ${bindings}
      return (function validate(run, input) {
        if (${polluted} false) return visit(run, plan, input, NO_ROWS);
        let output;
        ${body}
        return output;
      });
    });`.source;
}
