import Libsql from 'libsql';
import { DataSource, type EntityManager, EntitySchema } from 'typeorm';
import { TypeOrmDatabase } from '../../../../lib/typeorm.js';
import type { Member, Orm, Session, Site } from '../site.js';

export async function typeorm(site: Site): Promise<Orm> {
  const model = new EntitySchema<Member>({
    name: 'Member',
    tableName: 'people',
    columns: {
      number: { type: 'int', primary: true, name: 'person_no' },
      emailAddress: { type: 'varchar', name: 'mail' },
      nick: { type: 'varchar', nullable: true },
      org: { type: 'int', name: 'org_no', nullable: true },
      age: { type: 'int', nullable: true },
      joinedAt: { type: Date, name: 'joined_at', nullable: true },
      prefs: { type: site.engine === 'postgres' ? 'jsonb' : 'json', nullable: true },
      active: { type: Boolean, nullable: true },
    },
  });
  const options = site.pick<object>({
    sqlite: { type: 'better-sqlite3', driver: Libsql, database: site.file },
    postgres: { type: 'postgres', installExtensions: false, extra: site.postgres },
    mariadb: { type: 'mariadb', ...site.mariadb, username: site.mariadb.user },
  });
  const source = await new DataSource({ ...options, entities: [model] } as never).initialize();
  const sessionOf = (manager: EntityManager): Session => ({
    database: new TypeOrmDatabase(manager),
    insert: (member) => manager.insert(model, { ...member } as never),
  });
  return {
    ...sessionOf(source.manager),
    database: new TypeOrmDatabase(source),
    model: [model, 'Member'],
    load: (number) => source.manager.findOneBy(model, { number }),
    transaction: (work) => source.transaction((manager) => work(sessionOf(manager))),
    close: () => source.destroy(),
  };
}
