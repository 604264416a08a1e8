import { canGenerate, evaluate, type Code } from '../base/code.js';
import { UPLOAD } from '../base/upload.js';
import { isBlank, isFilled, isSurelyVisible } from '../base/values.js';
import type { PlanNode } from '../plan/node.js';
import { below } from '../plan/tree-node.js';
import type { Variance } from '../plan/variance.js';
import { FieldContext } from '../runtime/context.js';
import { countValues } from '../runtime/limits.js';
import type { Settings } from '../runtime/settings.js';
import type { FieldSprints, Shortcuts, Sprint } from '../runtime/run.js';
import { tidy, trimInvisible } from '../runtime/tidy.js';
import { visit, walk } from '../runtime/visit.js';
import { fieldsSource, sprintSource } from './generate.js';
import { inheritsNothing } from './lanes.js';
import { isReadable } from './record.js';
import { Scope } from './scope.js';
import { hasCode, valueCode } from './value.js';

/** What all generated code may name. */
const RUNTIME = {
  PLAIN: Object.prototype,
  LIST: Array.prototype,
  hasOwnProperty: Object.prototype.hasOwnProperty,
  UPLOAD,
  FieldContext,
  countValues,
  inheritsNothing,
  isBlank,
  isFilled,
  isSurelyVisible,
  tidy,
  trimInvisible,
  visit,
  walk,
};

const PREAMBLE = `"use strict"; const { ${Object.keys(RUNTIME).join()} } = runtime;`;

/** Writing code costs about as much as this many walks, so rules that serve only a few values get none. */
const VISITS_BEFORE_CODE = 32;

/** More nodes than this are not written as one source. Their parts may be. */
const MOST_NODES = 2000;

/**
 * V8 builds a function's constants into its machine code only while no other closure shares its source, which is
 * worth a third of the time. So each source ends in a number of its own.
 */
let serial = 0;

/** What a node has of generated code. A number counts the visits so far, and `undefined` is for none at all. */
interface Generated {
  readonly variance: Variance | undefined;
  sprint: Sprint | number | undefined;
  fields: FieldSprints | number | undefined;
}

/** Generates the code for the nodes of one plan, each once it has been visited often enough. */
export class Compiler implements Shortcuts {
  constructor(
    private readonly settings: Settings,
    /** With a `variance`, the code also serves the copies of the plan that differ from it only so. */
    private readonly plans: { readonly variance: Variance | undefined },
    private readonly patience = VISITS_BEFORE_CODE,
  ) {}

  sprintOf({ original }: PlanNode): Sprint | undefined {
    const code = this.codeOf(original);
    if (typeof code.sprint !== 'number') return code.sprint;
    if (code.sprint++ < this.patience) return undefined;
    return (code.sprint = this.maySprint(original)
      ? this.generate<Sprint>(sprintSource, original)
      : undefined);
  }

  knownSprintOf({ original }: PlanNode): Sprint | undefined {
    const { sprint } = this.codeOf(original);
    return typeof sprint === 'number' ? undefined : sprint;
  }

  fieldsOf({ original }: PlanNode): FieldSprints | undefined {
    const code = this.codeOf(original);
    if (typeof code.fields !== 'number') return code.fields;
    if (code.fields++ < this.patience) return undefined;
    const isWorth = isReadable(original) && original.children.length <= MOST_NODES;
    return (code.fields = isWorth ? this.generate<FieldSprints>(fieldsSource, original) : undefined);
  }

  private codeOf(node: PlanNode): Generated {
    const { variance } = this.plans;
    const code = node.code as Generated | undefined;
    if (code !== undefined && code.variance === variance) return code;
    return (node.code = { variance, sprint: 0, fields: 0 });
  }

  /** Whether there is code for a node and for all below it, the levels of recursive shapes included. */
  private maySprint(top: PlanNode): boolean {
    const nodes = new Set([top]);
    for (const node of nodes) {
      if (nodes.size > MOST_NODES || this.plans.variance?.unknown.has(node) || !hasCode(node)) return false;
      const level = node.unfold?.();
      if (level?.field.home?.isKept === false) return false;
      for (const next of level ? [level] : below(node)) nodes.add(next);
    }
    return true;
  }

  private generate<T>(sourceOf: (scope: Scope, node: PlanNode) => Code, node: PlanNode): T | undefined {
    if (!canGenerate()) return undefined;
    const scope = new Scope(this.settings, this.plans.variance, valueCode);
    const { source } = sourceOf(scope, node);
    const body = `${PREAMBLE} ${source} // ${serial++}`;
    return evaluate<T>(body, { runtime: RUNTIME, constants: scope.constants });
  }
}
