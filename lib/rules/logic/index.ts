import { RuleDefinitionError } from '../../base/definition-error.js';
import { textOf } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import type { Services } from '../../definition/services.js';

function hook<K extends 'can' | 'currentPassword'>(name: K, context: RuleContext): NonNullable<Services[K]> {
  const found = context.service(name);
  if (found !== undefined) return found;
  throw new RuleDefinitionError(
    `Field "${context.path}" needs the "${name}" option. Pass it to compile() or forRoot().`,
  );
}

export const logicRules = [
  builtIn({
    name: 'current_password',
    needs: 'currentPassword',
    takes: ['text?'],
    gives: 'text',
    async passes(value, [guard], context) {
      const check = hook('currentPassword', context);
      const password = textOf(value);
      const isSignedIn = context.user !== undefined && context.user !== null;
      return password !== undefined && isSignedIn && (await check(password, context.user, guard)) === true;
    },
    message: "That is not this account's password.",
    doc: {
      summary:
        "The signed-in user's password, as the `currentPassword` option decides. With no user it fails.",
      example: 'current_password',
      passes: 'secret',
      fails: 'guess',
    },
  }),
  builtIn({
    name: 'can',
    needs: 'can',
    takes: ['text+'],
    parse: ([ability, ...rest], _field, payload) => ({
      ability,
      args: (payload as unknown[] | undefined) ?? rest,
    }),
    passes: async (value, { ability, args }, context) =>
      (await hook('can', context)(context.user, ability, ...args, value)) === true,
    message: 'You may not choose this value for the :attribute field.',
    doc: {
      summary: 'The `can` option grants the user this ability for the value.',
      example: 'can:assign',
      passes: 'editor',
      fails: 'owner',
    },
  }),
] as const;
