import { Schema, Types } from 'mongoose';
import { expect, it } from 'vitest';
import { Rule, rules, serializer } from '../../lib/core.js';
import { open } from './server.js';

const team = rules({ _id: 'required|object_id', name: 'required|string' });

const user = rules({
  _id: 'required|object_id',
  balance: 'required|decimal:2',
  visits: 'required|bigint',
  createdAt: 'required|date',
  bio: 'string',
  key: 'required|uuid',
  'address.city': 'required|string',
  'tags.*': 'string',
  cards: ['array', Rule.each({ last4: 'required|string' })],
  prices: ['object', Rule.each('decimal:2')],
  settings: 'object',
});

const secret = { type: String, default: 'secret' };

it('sends documents, lean ones and populated ones', async () => {
  const { model } = await open();
  const [id, teamId] = [new Types.ObjectId(), new Types.ObjectId()];
  const createdAt = new Date('2026-03-04T05:06:07.008Z');
  const schema = new Schema({
    secret,
    first: String,
    bio: String,
    key: Schema.Types.UUID,
    balance: Schema.Types.Decimal128,
    visits: BigInt,
    createdAt: Date,
    address: { city: String, secret },
    tags: [String],
    cards: [{ last4: String, secret }],
    prices: { type: Map, of: Schema.Types.Decimal128 },
    settings: Object,
    team: { type: Schema.Types.ObjectId, ref: 'Team' },
  });
  schema.virtual('shout').get(function () {
    return this.first.toUpperCase();
  });
  await model('Team', new Schema({ name: String, secret }), [{ _id: teamId, name: 'Tea' }]);
  const same = {
    key: '0f8fad5b-d9cb-469f-a165-70867728950e',
    address: { city: 'Faro' },
    tags: ['a'],
    cards: [{ last4: '4242' }],
    settings: { dark: true },
  };
  const numbers = { balance: '12345678901234567890.5', visits: 2n ** 60n, prices: { EUR: '1E+1' } };
  const users = await model('User', schema, [
    { ...same, ...numbers, _id: id, first: 'Kim', createdAt, team: teamId },
  ]);
  const sent = {
    ...same,
    _id: id.toHexString(),
    balance: '12345678901234567890.50',
    visits: '1152921504606846976',
    createdAt: createdAt.toISOString(),
    prices: { EUR: '10.00' },
  };

  const send = serializer(user);
  for (const row of [await users.findOne(), await users.findOne().lean()])
    expect([send(row), send(row)]).toStrictEqual([sent, sent]);

  const virtuals = serializer({ id: 'required|object_id', shout: 'required|string', team: 'object_id' });
  expect(virtuals(await users.findOne())).toEqual({ id: sent._id, shout: 'KIM', team: teamId.toHexString() });

  const withTeam = serializer({ team: Rule.shape(team) });
  for (const row of [await users.findOne().populate('team'), await users.findOne().populate('team').lean()])
    expect(withTeam(row)).toStrictEqual({ team: { _id: teamId.toHexString(), name: 'Tea' } });
  const unpopulated = await users.findOne();
  expect(() => withTeam(unpopulated)).toThrow('"team" is an object, which does not fit "object"');
  expect(
    serializer({ address: ['object', Rule.each('string')], 'address.secret': 'exclude' })(unpopulated),
  ).toEqual({
    address: { city: 'Faro' },
  });
});
