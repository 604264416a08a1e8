import { expect, it, onTestFinished } from 'vitest';
import { typeCheck } from '../../types/compiler.js';
import { hasRelations } from './orms/drizzle.js';
import { generateClient, MEMBER } from './orms/prisma.js';

// The types of Drizzle 1 no longer have the names of columns.
const column = hasRelations ? 'emailAddress' : 'mail';

const source = (client: string) => `
import * as mikro from '@mikro-orm/core';
import type { MikroORM, EntityManager } from '@mikro-orm/postgresql';
${hasRelations ? "import { defineRelations } from 'drizzle-orm';" : ''}
import { drizzle } from 'drizzle-orm/node-postgres';
import { pgTable, text } from 'drizzle-orm/pg-core';
import { type InferAttributes, Model, type Sequelize } from 'sequelize';
import { EntitySchema } from 'typeorm';
import { type DatabaseRule, Rule, rules } from 'nestjs-rulebase/core';
import { DrizzleDatabase } from 'nestjs-rulebase/drizzle';
import { MikroOrmDatabase } from 'nestjs-rulebase/mikro-orm';
import { PrismaDatabase } from 'nestjs-rulebase/prisma';
import { SequelizeDatabase } from 'nestjs-rulebase/sequelize';
import type { PrismaClient } from ${JSON.stringify(client)};

class User { emailAddress!: string; team?: { id: number }; data: any; save() {} }
class Person extends Model<InferAttributes<Person>> { declare emailAddress: string }
class Attributed extends Model<{ emailAddress: string }> {}
class Untyped extends Model {}
const table = pgTable('users', { emailAddress: text('mail'), name: text() });
const typeormSchema = new EntitySchema<User>({ name: 'User', columns: {} });
const mikroSchema = new mikro.EntitySchema<User>({ class: User });
const db = drizzle('postgres://', { ${hasRelations ? 'relations: defineRelations({ table })' : 'schema: { table }'} });
declare const prisma: PrismaClient, orm: MikroORM, em: EntityManager;
declare const sequelize: Sequelize, anyText: string, anyModel: object, anything: any;

[new PrismaDatabase(prisma), new PrismaDatabase(prisma.$extends({})), new DrizzleDatabase(db)];
[new MikroOrmDatabase(orm), new MikroOrmDatabase(em), new SequelizeDatabase(sequelize)];
prisma.$transaction(async (tx) => new PrismaDatabase(tx));
db.transaction(async (tx) => new DrizzleDatabase(tx));
new PrismaDatabase(db); // error
new DrizzleDatabase(prisma); // error

${['User', 'Person', 'Attributed', 'table', 'typeormSchema', 'mikroSchema', 'prisma.member']
  .map(
    (model) => `
rules({ a: [Rule.unique(${model}, 'emailAddress').where({ emailAddress: 'a' }).whereNull(anyText), Rule.exists(${model})] });
Rule.unique(${model}, 'emailAdress'); // error
Rule.exists(${model}, anyText).where('emailAdress', 1); // error
Rule.exists(${model}).withTrashed().whereNot({ emailAddress: 1, emailAdress: 1 }); // error
Rule.unique(${model}).ignore(1, 'emailAdress'); // error`,
  )
  .join('')}

// What may be a column's name is left to the check at boot.
[Rule.exists(User, 'team_no'), Rule.exists(User, 'teamId'), Rule.exists(User, 'team.id'), Rule.exists(User, 'data')];
[Rule.exists(table, '${column}'), Rule.exists(Untyped, 'any'), Rule.exists('users', 'any').where({ any: (context) => context.value })];
[Rule.exists(anyModel, 'any'), Rule.exists(anything, 'any'), Rule.exists(User).where({} as Record<string, number>)];
Rule.exists(User).where({ team: (context) => context.value });
Rule.exists(User).where({} as { team?: number });
Rule.exists(Person, 'save'); // error
Rule.exists(User, 'teams'); // error
Rule.exists(table, 'e_mail'); ${hasRelations ? '' : '// error'}
export const shared: DatabaseRule = Rule.unique(User, 'emailAddress');
shared.where('any', 1);
export const generic = <T extends object>(type: new () => T, column: string) => Rule.exists(type, column);
export const keyed = <T extends object>(type: new () => T, column: keyof T & string) => Rule.exists(type, column);
export const byId = <T extends { id: number }>(type: new () => T) => Rule.exists(type, 'id').whereNotNull('id');
export const exact: DatabaseRule = Rule.unique(table, '${column}');
Rule.exists(class {}, 'any').where('other', 1);
Rule.exists(User).where({ team: 1, team_no: 2 });
Rule.exists(User).where({ team: 1, emial: 2 }); // error
`;

it("makes a type error of a wrong field of each ORM's model", () => {
  const { folder, remove } = generateClient('sqlite', MEMBER);
  onTestFinished(remove);
  const text = source(`${folder}/client/index.js`);
  const lines = text.split('\n');
  const errors = typeCheck({ 'models.ts': text }).errorsOf('models.ts');
  const unmarked = errors.filter(({ line }) => !lines[line - 1].endsWith('// error'));
  expect(unmarked.map(({ line, text }) => `${lines[line - 1]}: ${text}`).join('\n')).toBe('');
  expect(
    lines.filter((each, at) => each.endsWith('// error') && !errors.some(({ line }) => line === at + 1)),
  ).toEqual([]);
  expect(errors.find(({ line }) => lines[line - 1].startsWith('Rule.unique(User,'))?.text).toContain(
    '"emailAddress"',
  );
}, 240_000);
