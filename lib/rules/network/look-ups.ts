import type { RuleContext } from '../../definition/context.js';
import type { Resolver } from '../../definition/services.js';
import { asciiHostName } from './host-name.js';
import { systemResolver } from './system-resolver.js';

type RecordKind = Parameters<Resolver>[1];

const AT_ONCE = 8;

/** The DNS questions of one validation: each is asked once, and only a few at a time. */
class LookUps {
  readonly #answers = new Map<string, Promise<boolean>>();
  readonly #waiting: (() => void)[] = [];
  #woken = 0;
  #running = 0;
  #outage: { readonly error: unknown } | undefined;

  constructor(private readonly resolver: Resolver) {}

  ask(host: string, record: RecordKind): Promise<boolean> {
    const key = `${record} ${host}`;
    let answer = this.#answers.get(key);
    if (!answer) this.#answers.set(key, (answer = this.#resolve(host, record)));
    return answer;
  }

  async #resolve(host: string, record: RecordKind): Promise<boolean> {
    if (this.#running < AT_ONCE) this.#running++;
    else await new Promise<void>((wake) => this.#waiting.push(wake));
    try {
      // The validation has already failed, so the rest would only wait for their own timeouts.
      if (this.#outage) throw this.#outage.error;
      return (await this.resolver(host, record)) === true;
    } catch (error) {
      this.#outage = { error };
      throw error;
    } finally {
      if (this.#woken < this.#waiting.length) this.#waiting[this.#woken++]();
      else this.#running--;
    }
  }
}

/** Whether DNS has a record for the host. What is no host name is not looked up. */
export async function hasRecord(host: string, record: RecordKind, context: RuleContext): Promise<boolean> {
  const name = asciiHostName(host);
  if (name === undefined) return false;
  return context
    .memo(LookUps, () => new LookUps(context.service('resolver') ?? systemResolver()))
    .ask(name, record);
}
