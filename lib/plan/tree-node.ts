import { isAsyncFunction } from '../base/values.js';
import type { TransformPart } from '../definition/rule-set.js';
import { confirmationPath } from '../rules/comparison/equality.js';
import type { Field, PlanNode } from './node.js';

const SIZES = new Set(['min', 'max', 'size', 'between', 'gt', 'gte', 'lt', 'lte']);

function weighing({ checks }: Field): PlanNode['weighs'] {
  let weighs: PlanNode['weighs'];
  for (const { rule, builtIn, options } of checks) {
    const isAboutShape = builtIn && /^(?:array|list|record|keyed)$/.test(rule.gives ?? '');
    if (isAboutShape || rule.excludes || rule.lastResort || options) continue;
    if (!builtIn || !(rule.implicit || SIZES.has(rule.name))) return 'items';
    weighs = 'count';
  }
  return weighs;
}

/** Its fields are only declared for the reason given at `PlannedField`. */
export class TreeNode implements PlanNode {
  declare readonly field: Field;
  declare readonly children: readonly PlanNode[];
  declare readonly each: PlanNode | undefined;
  declare readonly isParent: boolean;
  declare readonly nested: PlanNode['nested'];
  declare readonly model: PlanNode['model'];
  declare readonly resolve: PlanNode['resolve'];
  declare readonly dynamic: PlanNode['dynamic'];
  declare readonly keys: PlanNode['keys'];
  declare readonly unfold: PlanNode['unfold'];
  declare readonly variant: PlanNode['variant'];
  declare readonly weighs: PlanNode['weighs'];
  declare original: PlanNode;
  declare code: unknown;
  declare private waits: boolean | undefined;
  declare private knownKeys: Set<string> | undefined;

  constructor(
    field: Field,
    children: readonly PlanNode[],
    each: PlanNode | undefined,
    isParent: boolean,
    parts?: Pick<PlanNode, 'nested' | 'model' | 'keys' | 'resolve' | 'dynamic' | 'unfold' | 'variant'> &
      Partial<Pick<PlanNode, 'weighs'>>,
  ) {
    this.field = field;
    this.children = children;
    this.each = each;
    this.isParent = isParent;
    this.nested = parts?.nested;
    this.model = parts?.model;
    this.resolve = parts?.resolve;
    this.dynamic = parts?.dynamic;
    this.keys = parts?.keys;
    this.unfold = parts?.unfold;
    this.variant = parts?.variant;
    this.weighs = each && (parts?.weighs ?? weighing(field));
    this.original = this;
    this.code = this.waits = this.knownKeys = undefined;
  }

  asCopyOf({ original }: PlanNode): this {
    this.original = original;
    return this;
  }

  get isAsync(): boolean {
    return (this.waits ??= isAsyncField(this.field) || below(this).some(({ isAsync }) => isAsync));
  }

  get key(): string {
    const { segments } = this.field;
    const last = segments.length === 0 ? '' : segments[segments.length - 1];
    return typeof last === 'string' ? last : '*';
  }

  get known(): ReadonlySet<string> {
    return (this.knownKeys ??= new Set(
      this.children.flatMap(({ key, field }) => {
        const params = field.paramsOf('confirmed');
        if (params === undefined) return [key];
        const twin = params.length > 0 ? field.refTo(params[0]).segments : confirmationPath(field.segments);
        return twin.length === field.segments.length ? [key, String(twin.at(-1))] : [key];
      }),
    ));
  }
}

function isAsyncField({ checks, transforms }: Field): boolean {
  for (const check of checks) if (check.async) return true;
  return transforms.some(({ params }) => isAsyncFunction((params as TransformPart).transform));
}

/** The nodes just below one, the options of `anyOf` and of variants included. */
export function below({ field, children, each, keys, variant }: PlanNode): readonly PlanNode[] {
  if (field.choices.length === 0 && !each && !keys && !variant) return children;
  const options = field.choices.flatMap((check) => check.options ?? []);
  return children.concat(options, each ?? [], keys ?? [], [...(variant?.options.values() ?? [])]);
}

/** A node and all below it, the options of `anyOf` and of variants included. */
export function nodesOf(node: PlanNode): PlanNode[] {
  return [node, ...below(node).flatMap(nodesOf)];
}
