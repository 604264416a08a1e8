import { Compiler, type Binder } from '../compiler/compiler.js';
import { sameShape } from '../compiler/lane.js';
import { BoundedCache } from '../base/bounded-cache.js';
import { RuleDefinitionError } from '../base/definition-error.js';
import { Reporter } from '../messages/reporter.js';
import { Blueprint } from '../plan/blueprint.js';
import { Planner } from '../plan/planner.js';
import { Registry, type Instantiate } from '../plan/registry.js';
import type { Environment } from './execute.js';
import type { CompileOptions } from './options.js';
import { CompiledSchema, type Source } from './schema.js';
import { toSettings } from './settings.js';

/** Gives the schema for each rule set that one `rules()` method returns. */
export type Site = (source: Source) => CompiledSchema;

interface Compiled {
  readonly blueprint: Blueprint;
  readonly bind: Binder;
  readonly schema: CompiledSchema;
}

const SHAPES_PER_SITE = 8;
const SITES_KEPT = 256;

/** One app's rules, options and caches. */
export class Engine {
  private readonly environment: Environment;
  private readonly registry: Registry;
  private readonly compiler: Compiler;
  private readonly sites = new BoundedCache<string, Site>(SITES_KEPT);

  constructor(options: CompileOptions = {}, instantiate?: Instantiate) {
    const settings = toSettings(options);
    this.environment = { options, settings, reporter: new Reporter(options) };
    this.registry = new Registry(options.rules ?? [], instantiate);
    this.compiler = new Compiler(settings);
  }

  compile(source: Source): CompiledSchema {
    return this.build(source).schema;
  }

  site(): Site {
    const recent: Compiled[] = [];
    return (source) => {
      for (const { blueprint, bind, schema } of recent) {
        const plan = blueprint.adapt(source);
        if (plan === blueprint.plan) return schema;
        if (plan !== undefined) return new CompiledSchema(source, plan, bind(plan), this.environment);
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

  private build(source: Source): Compiled {
    if (typeof source !== 'object' || source === null) {
      throw new RuleDefinitionError(
        `A rule set is an object of paths and their rules, not ${String(source)}.`,
      );
    }
    const blueprint = new Blueprint(source, new Planner(this.registry, this.environment.settings), sameShape);
    const { plan } = blueprint;
    const bind = this.compiler.binderFor(plan);
    return { blueprint, bind, schema: new CompiledSchema(source, plan, bind(plan), this.environment) };
  }
}
