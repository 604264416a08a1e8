import { type EntityManager, EntitySchema, MikroORM, type Options } from '@mikro-orm/core';
import { LibSqlDriver } from '@mikro-orm/libsql';
import { MariaDbDriver } from '@mikro-orm/mariadb';
import { PostgreSqlDriver } from '@mikro-orm/postgresql';
import { MikroOrmDatabase } from '../../../../lib/mikro-orm.js';
import type { Member, Orm, Session, Site } from '../site.js';

export function connectMikroOrm(site: Site, entities: Options['entities'], more?: object) {
  const { database: dbName, options: _, ...postgres } = site.postgres;
  const options = site.pick<object>({
    sqlite: { driver: LibSqlDriver, dbName: site.file },
    postgres: { driver: PostgreSqlDriver, ...postgres, dbName, schema: site.schema },
    mariadb: { driver: MariaDbDriver, ...site.mariadb, dbName: site.schema },
  });
  return MikroORM.init({ ...options, ...more, entities, ensureDatabase: false });
}

export async function mikroOrm(site: Site): Promise<Orm> {
  const model = new EntitySchema<Member>({
    name: 'Member',
    tableName: 'people',
    properties: {
      number: { type: 'integer', primary: true, autoincrement: false, fieldName: 'person_no' },
      emailAddress: { type: 'string', fieldName: 'mail' },
      nick: { type: 'string', nullable: true },
      org: { type: 'integer', fieldName: 'org_no', nullable: true },
      age: { type: 'integer', nullable: true },
      joinedAt: { type: 'Date', nullable: true },
      prefs: { type: 'json', nullable: true },
      active: { type: 'boolean', nullable: true },
    },
  });
  const orm = await connectMikroOrm(site, [model]);
  const sessionOf = (em: EntityManager): Session => ({
    database: new MikroOrmDatabase(em),
    insert: (member) => em.insert(model, { ...member } as never),
  });
  return {
    database: new MikroOrmDatabase(orm),
    insert: (member) => {
      const em = orm.em.fork();
      return em.persist(em.create(model, member as never)).flush();
    },
    model: [model, 'Member'],
    load: (number) => orm.em.fork().findOne(model, { number }),
    transaction: (work) => orm.em.fork().transactional((em) => work(sessionOf(em))),
    close: () => orm.close(),
  };
}
