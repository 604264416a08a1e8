import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Resolver } from '../../definition/services.js';

/** The part of Node's `dns.promises.Resolver` that is used. */
export interface NameServers {
  resolve4(host: string): Promise<unknown[]>;
  resolve6(host: string): Promise<unknown[]>;
  resolveMx(host: string): Promise<{ exchange: string }[]>;
}

const NO_SUCH_RECORD: ReadonlySet<unknown> = new Set(['ENOTFOUND', 'ENODATA', 'EBADNAME']);

/** "There is none" is an answer. A timeout or a refusal is not, and stays an error. */
async function records<T>(query: Promise<T[]>): Promise<T[]> {
  try {
    return await query;
  } catch (error) {
    if (NO_SUCH_RECORD.has((error as { code?: unknown }).code)) return [];
    throw error;
  }
}

export function resolverOver(servers: NameServers): Resolver {
  return async (host, record) => {
    // RFC 6761 has resolvers answer this one themselves.
    if (host.endsWith('.invalid')) return false;
    if (record === 'mail') {
      const exchanges = await records(servers.resolveMx(host));
      // An empty exchange says that the domain takes no mail (RFC 7505). With none at all, the host itself does.
      if (exchanges.length > 0) return exchanges.some(({ exchange }) => exchange !== '' && exchange !== '.');
    }
    return (
      (await records(servers.resolve4(host))).length > 0 || (await records(servers.resolve6(host))).length > 0
    );
  };
}

let system: Resolver | undefined;

/** Asks the system's name servers. `node:dns` is not imported, so that the rules bundle for a browser. */
export function systemResolver(): Resolver {
  const dns = globalThis.process?.getBuiltinModule?.('node:dns');
  if (!dns) {
    throw new RuleDefinitionError(
      'There is no DNS here for active_url and email:dns. Set the "resolver" option.',
    );
  }
  return (system ??= resolverOver(new dns.promises.Resolver({ timeout: 2000, tries: 2 })));
}
