import { Compiler } from '../compiler/compiler.js';
import { BoundedCache } from '../base/bounded-cache.js';
import { RuleDefinitionError } from '../base/definition-error.js';
import { builtInTexts } from '../messages/locale.js';
import { Reporter } from '../messages/reporter.js';
import { Blueprint } from '../plan/blueprint.js';
import { Planner } from '../plan/planner.js';
import { Registry, type Instantiate } from '../plan/registry.js';
import { allRules } from '../rules/index.js';
import { overlayOf } from '../runtime/patch/overlay.js';
import type { Environment } from './execute.js';
import type { CompileOptions } from './options.js';
import { CompiledSchema, type WholeRules } from './schema.js';
import { RecentPlans, type Compiled } from './recent-plans.js';
import { toSettings } from './settings.js';

/** Gives the schema for each rule set that one `rules()` method returns. */
export type Site = (source: WholeRules) => CompiledSchema;

/** How many fields may be kept of the rule sets that come from anywhere. */
const FIELDS_KEPT = 10_000;

/** One app's rules, options and caches. */
export class Engine {
  private readonly environment: Environment;
  private readonly registry: Registry;
  private readonly sites = new BoundedCache<string, RecentPlans>(FIELDS_KEPT);

  constructor(
    options: CompileOptions = {},
    instantiate?: Instantiate,
    /** How often a node is walked before it gets generated code. Tests set this. */
    private readonly patience?: number,
  ) {
    allRules.checkOptions?.(options);
    const settings = toSettings(options);
    this.environment = { options, settings, reporter: new Reporter(options, builtInTexts), overlayOf };
    this.registry = new Registry([allRules, ...(options.rules ?? [])], instantiate);
  }

  compile(source: WholeRules): CompiledSchema {
    return this.build(source).schema;
  }

  site(): Site {
    const recent = new RecentPlans();
    return (source) => this.schemaAmong(recent, source);
  }

  /** For rule sets that come from anywhere: those with the same paths share a site. */
  schemaFor(source: WholeRules): CompiledSchema {
    const paths = Object.keys(source ?? {}).join();
    const recent = this.sites.obtain(paths, () => new RecentPlans());
    const schema = this.schemaAmong(recent, source);
    this.sites.weigh(paths, 1 + recent.size);
    return schema;
  }

  private schemaAmong(recent: RecentPlans, source: WholeRules): CompiledSchema {
    for (const { blueprint, compiler, schema } of recent.all()) {
      const plan = blueprint.adapt(source);
      if (plan === blueprint.plan) return schema;
      if (plan !== undefined) return new CompiledSchema(source, plan, compiler, this.environment);
    }
    return recent.add(this.build(source)).schema;
  }

  private build(source: WholeRules): Compiled {
    if (typeof source !== 'object' || source === null) {
      throw new RuleDefinitionError(
        `A rule set is an object of paths and their rules, not ${String(source)}.`,
      );
    }
    const blueprint = new Blueprint(source, new Planner(this.registry, this.environment.settings));
    const compiler = new Compiler(this.environment.settings, blueprint, this.patience);
    return {
      blueprint,
      compiler,
      schema: new CompiledSchema(source, blueprint.plan, compiler, this.environment),
    };
  }
}
