import type { TypeOrmModuleOptions } from '@nestjs/typeorm';

/** An in-memory SQLite database, or the server that the URL names. */
export function databaseOptions(url: string | undefined): TypeOrmModuleOptions {
  // `synchronize` suits a sample. An app with data to lose uses migrations.
  const common = { autoLoadEntities: true, synchronize: true, retryAttempts: 1 };
  if (!url) return { ...common, type: 'sqljs' };
  if (/^postgres(ql)?:/.test(url)) return { ...common, type: 'postgres', url };
  if (/^(mariadb|mysql):/.test(url)) return { ...common, type: 'mariadb', url, timezone: 'Z' };
  throw new Error('DATABASE_URL must start with postgres://, mariadb:// or mysql://.');
}
