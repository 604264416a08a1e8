// The engine of Prisma 5 and 6 is a download, so these errors are made with their class, as that engine fills it.
import { createRequire } from 'node:module';
import { beforeAll, describe, expect, it } from 'vitest';
import { compile } from '../../../lib/core.js';
import { explainViolation } from '../../../lib/database/constraint-errors.js';
import { engines, Sandbox } from '../engines.js';

const RUNTIMES = (process.env.PRISMA_RUNTIMES ?? '@prisma/client/runtime/client').split(',');

describe.each(engines)("an error of Prisma's own engine on %s", (engine) => {
  const box = new Sandbox(engine);
  const rules = { mail: 'unique:logins', nick: 'unique:logins' };
  const input = { mail: 'kim', nick: 'k' };

  beforeAll(() =>
    box.run(
      'CREATE TABLE logins (id int PRIMARY KEY, mail varchar(9), nick varchar(9))',
      'CREATE UNIQUE INDEX logins_mail_key ON logins (mail)',
      `CREATE UNIQUE INDEX logins_nick_key ON logins (${engine === 'mariadb' ? 'nick' : 'lower(nick)'})`,
      `INSERT INTO logins VALUES (1, 'kim', 'k')`,
    ),
  );

  describe.each(RUNTIMES)('from %s', (runtime) => {
    const { PrismaClientKnownRequestError } = createRequire(import.meta.url)(runtime);
    const errorOf = (code: string, meta: object) =>
      new PrismaClientKnownRequestError('Refused.', { code, meta, clientVersion: runtime });
    const blamed = (target: unknown, sent: object = input) =>
      box.blamed(Promise.reject(errorOf('P2002', { modelName: 'Login', target })), rules, sent);

    it('is blamed on the field whose columns or index it names', async () => {
      expect(await blamed(['mail'])).toEqual(['mail']);
      expect(await blamed('logins_mail_key')).toEqual(['mail']);
      expect(await blamed(engine === 'mariadb' ? 'logins_nick_key' : ['lower(nick::text'])).toEqual(['nick']);
      expect(await blamed(null, { mail: 'kim', nick: 'free' })).toEqual(['mail']);
    });

    it('is not blamed on a free value, or for another index', async () => {
      expect(await blamed(['mail'], { mail: 'free' })).toBeUndefined();
      expect(await blamed(['id'])).toBeUndefined();
      expect(await blamed(['mail', 'id'])).toBeUndefined();
    });

    it('is read for a raw statement', async () => {
      const meta = box.pick({
        postgres: { code: '23505', message: 'Key (mail)=(kim) already exists.' },
        mariadb: { code: '1062', message: "Duplicate entry 'kim' for key 'logins_mail_key'" },
        sqlite: { code: '2067', message: 'UNIQUE constraint failed: logins.mail' },
      });
      expect(await box.blamed(Promise.reject(errorOf('P2010', meta)), rules, input)).toEqual(['mail']);
    });

    it('is mapped by the name of a foreign key', async () => {
      const schema = compile({}, { database: box.database }) as never;
      const constraints = { logins_org_fkey: { field: 'org', message: 'No.' } };
      for (const meta of [{ field_name: 'logins_org_fkey (index)' }, { constraint: 'logins_org_fkey' }]) {
        const errors = await explainViolation(errorOf('P2003', meta), { schema, input, constraints });
        expect(errors?.has('org')).toBe(true);
      }
    });
  });
});
