import Libsql from 'libsql';
import { DataTypes, Sequelize, type Transaction } from 'sequelize';
import { SequelizeDatabase } from '../../../../lib/sequelize.js';
import type { Orm, Session, Site } from '../site.js';

type Done = (this: object, error: unknown, rows?: unknown) => void;

/** As much of the `sqlite3` package as Sequelize uses, over libSQL, since that package's install is a download. */
class Sqlite3 {
  private readonly db: Libsql.Database;

  constructor(
    readonly filename: string,
    _mode: number,
    opened: () => void,
  ) {
    this.db = new Libsql(filename);
    queueMicrotask(opened);
  }

  serialize(work: () => void) {
    work();
  }

  all(sql: string, ...rest: unknown[]) {
    const done = (rest.pop() ?? (() => {})) as Done;
    const given = Object.entries(rest[0] ?? {});
    const values = Object.fromEntries(
      given.map(([name, value]) => [name.slice(1), typeof value === 'boolean' ? Number(value) : value]),
    );
    let rows: unknown;
    try {
      const statement = this.db.prepare(sql);
      rows = /^(?:SELECT|PRAGMA table)/.test(sql) ? statement.all(values) : statement.run(values);
    } catch (error) {
      const { code } = error as { code: string };
      return done.call({}, Object.assign(error as Error, { code: code.replace(/(CONSTRAINT)_.*/, '$1') }));
    }
    done.call({}, null, rows);
  }

  run(sql: string, ...rest: unknown[]) {
    this.all(sql, ...rest);
  }

  close(done?: () => void) {
    this.db.close();
    done?.();
  }
}

export function connectSequelize(site: Site) {
  const options = site.pick<object>({
    sqlite: { dialect: 'sqlite', dialectModule: { Database: Sqlite3 }, storage: site.file },
    postgres: { dialect: 'postgres', ...site.postgres, username: site.postgres.user, schema: site.schema },
    mariadb: { dialect: 'mysql', ...site.mariadb, username: site.mariadb.user, timezone: '+02:00' },
  });
  return new Sequelize({ ...options, logging: false });
}

export async function sequelize(site: Site): Promise<Orm> {
  const orm = connectSequelize(site);
  const model = orm.define(
    'Member',
    {
      number: { type: DataTypes.INTEGER, primaryKey: true, field: 'person_no' },
      emailAddress: { type: DataTypes.STRING, field: 'mail' },
      nick: DataTypes.STRING,
      org: { type: DataTypes.INTEGER, field: 'org_no' },
      age: DataTypes.INTEGER,
      joinedAt: { type: DataTypes.DATE(3), field: 'joined_at' },
      prefs: DataTypes.JSON,
      active: DataTypes.BOOLEAN,
    },
    { tableName: 'people', timestamps: false },
  );
  const sessionOf = (transaction?: Transaction): Session => ({
    database: new SequelizeDatabase(orm, { transaction }),
    insert: (member) => model.create({ ...member }, { transaction }),
  });
  return {
    ...sessionOf(),
    model: [model, 'Member'],
    load: (number) => model.findByPk(number),
    transaction: (work) => orm.transaction((transaction) => work(sessionOf(transaction))),
    close: () => orm.close(),
  };
}
