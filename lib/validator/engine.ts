import { compilePlan } from '../compiler/compiler.js';
import { BoundedCache } from '../base/bounded-cache.js';
import { RuleDefinitionError } from '../base/definition-error.js';
import { builtInTexts } from '../messages/locale.js';
import { Reporter } from '../messages/reporter.js';
import { Blueprint } from '../plan/blueprint.js';
import { Planner } from '../plan/planner.js';
import { Registry, type Instantiate } from '../plan/registry.js';
import type { Variance } from '../plan/variance.js';
import { allRules } from '../rules/index.js';
import type { Walk } from '../runtime/visit.js';
import type { Environment } from './execute.js';
import type { CompileOptions } from './options.js';
import { CompiledSchema, type Source } from './schema.js';
import { toSettings } from './settings.js';

/** Gives the schema for each rule set that one `rules()` method returns. */
export type Site = (source: Source) => CompiledSchema;

interface Compiled {
  readonly blueprint: Blueprint;
  readonly schema: CompiledSchema;
  /** Serves the plans that the blueprint adapts, as long as they vary no more than this. */
  adapted?: { readonly variance: Variance | undefined; readonly walk: Walk };
}

const SHAPES_PER_SITE = 8;
const SITES_KEPT = 256;

/** One app's rules, options and caches. */
export class Engine {
  private readonly environment: Environment;
  private readonly registry: Registry;
  private readonly sites = new BoundedCache<string, Site>(SITES_KEPT);

  constructor(options: CompileOptions = {}, instantiate?: Instantiate) {
    allRules.checkOptions?.(options);
    const settings = toSettings(options);
    this.environment = { options, settings, reporter: new Reporter(options, builtInTexts) };
    this.registry = new Registry([allRules, ...(options.rules ?? [])], instantiate);
  }

  compile(source: Source): CompiledSchema {
    return this.build(source).schema;
  }

  site(): Site {
    const recent: Compiled[] = [];
    return (source) => {
      for (const known of recent) {
        const { blueprint, schema } = known;
        const plan = blueprint.adapt(source);
        if (plan === blueprint.plan) return schema;
        if (plan !== undefined)
          return new CompiledSchema(source, plan, this.adaptedWalk(known), this.environment);
      }
      const compiled = this.build(source);
      if (recent.unshift(compiled) > SHAPES_PER_SITE) recent.pop();
      return compiled.schema;
    };
  }

  /** For rule sets that come from anywhere: those with the same paths share a site. */
  schemaFor(source: Source): CompiledSchema {
    return this.sites.obtain(Object.keys(source ?? {}).join(), () => this.site())(source);
  }

  private adaptedWalk(compiled: Compiled): Walk {
    const { plan, variance } = compiled.blueprint;
    if (compiled.adapted === undefined || compiled.adapted.variance !== variance)
      compiled.adapted = { variance, walk: compilePlan(plan, this.environment.settings, variance) };
    return compiled.adapted.walk;
  }

  private build(source: Source): Compiled {
    if (typeof source !== 'object' || source === null) {
      throw new RuleDefinitionError(
        `A rule set is an object of paths and their rules, not ${String(source)}.`,
      );
    }
    const blueprint = new Blueprint(source, new Planner(this.registry, this.environment.settings));
    const { plan } = blueprint;
    const walk = compilePlan(plan, this.environment.settings);
    return {
      blueprint,
      adapted: undefined,
      schema: new CompiledSchema(source, plan, walk, this.environment),
    };
  }
}
