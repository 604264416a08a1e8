import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaDatabase } from '../../../../lib/prisma.js';
import type { Orm, Session, Site } from '../site.js';

const require = createRequire(import.meta.url);

export const MEMBER = `
model Member {
  number       Int       @id @map("person_no")
  emailAddress String    @unique @map("mail")
  nick         String?
  org          Int?      @map("org_no")
  age          Int?
  joinedAt     DateTime? @map("joined_at")
  prefs        Json?
  active       Boolean?
  @@map("people")
}`;

/** Generates a client in a new folder of the checkout, where it finds Prisma's runtime. */
export function generateClient(provider: string, models: string, schemas?: string[]) {
  const folder = mkdtempSync(path.join(import.meta.dirname, '.prisma-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const listed = schemas ? `schemas = ${JSON.stringify(schemas)}` : '';
  const head = `generator client {\n provider = "prisma-client-js"\n output = "client"\n}\ndatasource db {\n provider = "${provider}"\n ${listed}\n}\n`;
  writeFileSync(path.join(folder, 'schema.prisma'), head + models);
  // Generating needs no schema engine, but Prisma downloads one unless it is told of a file.
  const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
  try {
    execFileSync(process.execPath, [require.resolve('prisma/build/index.js'), 'generate'], {
      cwd: folder,
      env,
    });
  } catch (error) {
    remove();
    throw error;
  }
  return { folder, remove };
}

export function connectPrisma(site: Site, models: string, schemas?: string[]) {
  const provider = site.pick({ sqlite: 'sqlite', postgres: 'postgresql', mariadb: 'mysql' });
  const { folder, remove } = generateClient(provider, models, schemas);
  const adapter = site.pick<() => unknown>({
    sqlite: () => new PrismaLibSql({ url: `file:${site.file}` }),
    // With no search path, so that only Prisma's own option can lead to the schema.
    postgres: () => new PrismaPg({ ...site.postgres, options: undefined }, { schema: site.schema }),
    mariadb: () => new PrismaMariaDb(site.mariadb),
  })();
  const client = new (require(path.join(folder, 'client')).PrismaClient)({ adapter });
  return { client, close: () => client.$disconnect().finally(remove) };
}

export async function prisma(site: Site): Promise<Orm> {
  const { client, close } = connectPrisma(site, MEMBER);
  const sessionOf = (each: typeof client): Session => ({
    database: new PrismaDatabase(each),
    insert: (data) => each.member.create({ data }),
  });
  return {
    ...sessionOf(client),
    model: [client.member, 'Member'],
    load: (number) => client.member.findUnique({ where: { number } }),
    transaction: (work) => client.$transaction((tx: unknown) => work(sessionOf(tx)), { timeout: 60_000 }),
    close,
  };
}
