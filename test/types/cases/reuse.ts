import { merge, omit, partial, pick, Rule, Rules, rules, type Infer } from 'nestjs-rulebase';
import { same } from './same.js';

const order = rules({
  note: 'nullable|string',
  page: ['integer', Rule.default(1)],
  address: 'required|object',
  'address.city': 'required|string',
  'address.zip': 'string|default:none',
  lines: 'required|array',
  'lines.*.qty': 'integer|default:1',
});

export const patch = partial(order);
same<
  Infer<typeof patch>,
  {
    note?: string | null;
    page?: number;
    address?: { city?: string; zip?: string };
    lines?: { qty: number }[];
  }
>();

export const picked = pick(order, 'page', ['lines', 'address.city']);
same<Infer<typeof picked>, { page: number; address: { city: string }; lines: { qty: number }[] }>();

export const omitted = omit(order, 'note', 'address', 'lines.*.qty');
same<Infer<typeof omitted>, { page: number }>();

export const merged = merge(pick(patch, 'page', 'note'), { note: 'required|boolean' }, { id: 'uuid' });
same<Infer<typeof merged>, { page?: number; note: boolean; id?: string }>();

// @ts-expect-error "adress"
omit(order, 'adress');
// @ts-expect-error Unknown rule 'uiid'
merge(order, { id: 'uiid' });

class User {
  @Rules('required|string') name!: string;
  @Rules('in:admin,guest') role: 'admin' | 'guest' = 'guest';

  authorize() {
    return true;
  }
}

class Paged {
  @Rules('integer') page?: number;
  @Rules('boolean') role!: boolean;
}

export class UpdateUser extends partial(User) {
  authorize() {
    return false;
  }
}
export const dtos = {
  patch: partial(User),
  pick: pick(User, 'name'),
  omit: omit(User, ['role']),
  merge: merge(User, Paged),
};
same<Infer<typeof dtos.patch>, { name?: string; role?: 'admin' | 'guest' }>();
same<Infer<typeof dtos.pick>, { name: string }>();
same<Infer<typeof dtos.omit>, { name: string }>();
same<Infer<typeof dtos.merge>, { name: string; page?: number; role: boolean }>();
// @ts-expect-error "rol"
omit(User, 'rol');
