import { deepStrictEqual } from 'node:assert';
import { interpret } from '../../lib/compiler/compiler.js';
import { Engine } from '../../lib/validator/engine.js';

/** The same plan twice: as generated code, and as it runs where that is forbidden. */
export function bothWays(rules, options?) {
  const generated = new Engine(options).compile(rules);
  return [generated, Object.assign(Object.create(generated), { walk: interpret })];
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
