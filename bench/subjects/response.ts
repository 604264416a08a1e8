import assert from 'node:assert/strict';
import { OURS } from '../harness/case.js';
import { type Subject, timer } from '../harness/subject.js';
import { datedRules, pageOf, Team, undatedRules, User } from '../workloads/entities.js';

/** Gives the text that would be sent. */
type Writer = (users: User[]) => string;

const UNCHECKED = 'JSON.stringify';

const writers: Record<string, (hasDates: boolean) => Promise<Writer>> = {
  [UNCHECKED]: async () => (users) => JSON.stringify(users),

  async [OURS](hasDates) {
    const { Rule, serializer } = await import('nestjs-rulebase/core');
    const send = serializer({ '*': ['required', Rule.shape(hasDates ? datedRules : undatedRules)] });
    return (users) => JSON.stringify(send(users));
  },

  async 'zod-compiled'(hasDates) {
    const { z } = await import('zod');
    const user = z.object({
      id: z.int(),
      email: z.string(),
      name: z.string(),
      active: z.boolean(),
      score: z.int(),
      team: z.object({ id: z.int(), name: z.string() }),
      tags: z.array(z.string()),
      ...(hasDates && { createdAt: z.date(), updatedAt: z.date() }),
    });
    const schema = z.compile(z.array(user), { strict: true });
    return (users) => JSON.stringify(schema.parse(users));
  },

  async ClassSerializerInterceptor() {
    await import('reflect-metadata');
    const { ClassSerializerInterceptor } = await import('@nestjs/common');
    const transformer = await import('class-transformer');
    transformer.Exclude()(User.prototype, 'passwordHash');
    transformer.Exclude()(Team.prototype, 'secret');
    const interceptor = new ClassSerializerInterceptor({}, { transformerPackage: transformer });
    return (users) => JSON.stringify(interceptor.serialize(users, {}));
  },

  async 'fast-json-stringify'(hasDates) {
    const { default: build } = await import('fast-json-stringify');
    const [integer, string] = [{ type: 'integer' }, { type: 'string' }];
    const date = { type: 'string', format: 'date-time' };
    const object = (properties: object): object => ({
      type: 'object',
      properties,
      required: Object.keys(properties),
    });
    const user = object({
      id: integer,
      email: string,
      name: string,
      active: { type: 'boolean' },
      score: integer,
      team: object({ id: integer, name: string }),
      tags: { type: 'array', items: string },
      ...(hasDates && { createdAt: date, updatedAt: date }),
    });
    return build({ type: 'array', items: user } as never) as Writer;
  },
};

export async function create(name: string, hasDates: boolean): Promise<Subject> {
  const write = await writers[name](hasDates);
  const pool = Array.from({ length: 8 }, (_, page) => pageOf(page, hasDates));
  return {
    async answers() {
      const text = write(pool[0]);
      assert.equal(/passwordHash|secret/.test(text), name === UNCHECKED, `${name} stripped wrongly.`);
      return JSON.parse(text, (key, value) =>
        key === 'passwordHash' || key === 'secret' ? undefined : value,
      );
    },
    // A server measures the text before it sends it, which makes one piece of text that was joined.
    sample: timer(pool, (users) => Buffer.byteLength(write(users))),
  };
}
