import type { Compiler } from '../compiler/compiler.js';
import type { Blueprint } from '../plan/blueprint.js';
import type { CompiledSchema } from './schema.js';

export interface Compiled {
  readonly blueprint: Blueprint;
  readonly compiler: Compiler;
  readonly schema: CompiledSchema;
}

// A `rules()` that has a path for each row makes plans of any number and size, as the client chooses.
const MOST_PLANS = 8;
const MOST_FIELDS = 1000;

/** The latest plans of one `rules()` method. */
export class RecentPlans {
  /** In fields. */
  size = 0;
  private readonly plans: Compiled[] = [];
  /** The last one that was too large to keep. It serves until the next full collection. */
  private large: WeakRef<Compiled> | undefined;

  all(): readonly Compiled[] {
    const large = this.large?.deref();
    return large === undefined ? this.plans : [...this.plans, large];
  }

  add(compiled: Compiled): Compiled {
    const { plans } = this;
    if (compiled.blueprint.size > MOST_FIELDS) {
      this.large = new WeakRef(compiled);
      return compiled;
    }
    plans.unshift(compiled);
    this.size += compiled.blueprint.size;
    while (plans.length > MOST_PLANS || this.size > MOST_FIELDS)
      this.size -= (plans.pop() as Compiled).blueprint.size;
    return compiled;
  }
}
