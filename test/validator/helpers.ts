import { deepStrictEqual } from 'node:assert';
import { Engine } from '../../lib/validator/engine.js';

/** An engine that generates code for each node at its first visit. */
export const eagerEngine = (options?) => new Engine(options, undefined, 0);

/** The same rules twice: as generated code, and as they run where that is forbidden. */
export function bothWays(rules, options?) {
  return [eagerEngine(options).compile(rules), new Engine(options, undefined, Infinity).compile(rules)];
}

export function outcomeOf(result) {
  return result.valid
    ? { data: result.data }
    : { failed: result.errors.issues.map(({ path, rule }) => `${path}:${rule}`) };
}

/** The outcome of one validation, which must be the same both ways. */
export async function outcome(rules, input, options?, call?) {
  const [generated, interpreted] = bothWays(rules, options);
  const found = outcomeOf(await generated.validate(input, call));
  deepStrictEqual(outcomeOf(await interpreted.validate(input, call)), found);
  return found;
}

/** Stand-ins for all that the reference's examples ask of their surroundings. */
export const services = {
  resolver: (host) => host.replace(/\.$/, '') === 'example.com',
  database: { find: async ({ rows }) => rows.map(([value]) => value === 'taken@example.com') },
  currentPassword: (password) => password === 'secret',
  can: (_user, _ability, role) => role === 'editor',
};
