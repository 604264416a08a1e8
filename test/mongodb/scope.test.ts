import { Schema, Types } from 'mongoose';
import { expect, it } from 'vitest';
import { compile, Rule, RuleDefinitionError } from '../../lib/core.js';
import { CASELESS, open } from './server.js';

const { connection, database, model, failing, passing } = await open();
const [OURS, THEIRS] = [new Types.ObjectId(), new Types.ObjectId()];

await model(
  'Customer',
  new Schema({ code: String, tenant_id: Schema.Types.ObjectId }).index(
    { tenant_id: 1, code: 1 },
    { unique: true },
  ),
  [
    { code: 'a', tenant_id: OURS },
    { code: 'b', tenant_id: THEIRS },
  ],
);
await model('Country', new Schema({ code: String }), [{ code: 'PT' }]);

const of = (tenant: unknown) => ({ scope: { tenantId: () => tenant } });

it.each([OURS, `${OURS}`])('sees only the documents of the tenant %o', async (tenant) => {
  expect(await passing('exists:customers,code', ['a', 'b'], of(tenant))).toEqual(['a']);
  expect(await passing('unique:customers,code', ['a', 'b'], of(tenant))).toEqual(['b']);
  expect(await passing(Rule.exists('Customer', 'code').unscoped(), ['a', 'b'], of(tenant))).toEqual([
    'a',
    'b',
  ]);
  expect(
    await passing(Rule.exists('Customer', 'code').where('tenant_id', THEIRS), ['a', 'b'], of(tenant)),
  ).toEqual([]);
  expect(await passing('exists:countries,code', ['PT', 'XX'], of(tenant))).toEqual(['PT']);
});

it('never widens for a tenant that is no value', async () => {
  for (const tenant of [undefined, null, { $ne: null }, [OURS], /./])
    await expect(failing({ code: 'exists:customers' }, { code: 'b' }, of(tenant))).rejects.toThrow(
      RuleDefinitionError,
    );
  expect(await passing('exists:customers,code', ['a', 'b'], of('no id'))).toEqual([]);
  await expect(failing({ code: 'unique:customers' }, { code: 'b' }, of('no id'))).rejects.toThrow(
    /cannot hold/,
  );
});

it('does not lend the collation of an index to the tenant', async () => {
  const schema = new Schema({ name: String, tenantId: String }).index(
    { name: 1 },
    { unique: true, collation: CASELESS },
  );
  await model('Member', schema, [
    { name: 'Kim', tenantId: 'a.b' },
    { name: 'Noor', tenantId: 'A.B' },
    { name: 'Li', tenantId: 'a-b' },
    { name: 'Jo', tenantId: 'a.b\n' },
  ]);
  const names = ['kim', 'noor', 'li', 'jo'];
  expect(await passing('exists:members,name', names, of('a.b'))).toEqual(['kim']);
  expect(await passing('unique:members,name', names, of('a.b'))).toEqual(names.slice(1));
});

it('keeps tenants apart for exists where the collated index has them, and is served by that index', async () => {
  const schema = new Schema({ name: String, tenantId: String }).index(
    { tenantId: 1, name: 1 },
    { unique: true, collation: CASELESS },
  );
  await model('Room', schema, [
    { name: 'Red', tenantId: 'acme' },
    { name: 'Blue', tenantId: 'ACME' },
  ]);
  await connection.db!.command({ profile: 2 });
  expect(await passing('exists:rooms,name', ['red', 'blue'], of('acme'))).toEqual(['red']);
  expect(await passing('unique:rooms,name', ['red', 'blue', 'green'], of('acme'))).toEqual(['green']);
  await connection.db!.command({ profile: 0 });
  const plans = await connection.db!.collection('system.profile').distinct('planSummary', { op: 'query' });
  expect(plans).toEqual(['IXSCAN { tenantId: 1, name: 1 }']);
});

it('refuses a key that no model has', () => {
  expect(() => compile({ code: 'exists:customers' }, { database, scope: { orgId: () => 1 } })).toThrow(
    /"orgId"/,
  );
});

it('refuses a collection of which it cannot tell whether it has tenants', async () => {
  await connection.collection('legacy').insertOne({ code: 'b', tenantId: THEIRS });
  (await model('Note', new Schema({ code: String }))).discriminator('Memo', new Schema({ tenantId: String }));
  for (const table of ['legacy', 'notes'])
    await expect(failing({ code: `exists:${table}` }, { code: 'b' }, of(OURS))).rejects.toThrow(/unscoped/);
  expect(await passing(Rule.exists('legacy', 'code').unscoped(), ['b'], of(OURS))).toEqual(['b']);
});
