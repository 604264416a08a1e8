import pg from 'pg';

const { env } = process;

// The driver reads PGPORT and PGPASSWORD by itself.
export const postgres = {
  host: env.PGHOST ?? '127.0.0.1',
  user: env.PGUSER ?? 'postgres',
  database: env.PGDATABASE ?? 'test',
};

/** Why PostgreSQL cannot be used, if it cannot. */
export async function postgresObstacle(): Promise<string | undefined> {
  const client = new pg.Client({ ...postgres, connectionTimeoutMillis: 3000 });
  try {
    await client.connect();
    await client.end();
  } catch (error) {
    return `PostgreSQL could not be reached (${(error as Error).message}). PGHOST and the like name another.`;
  }
}
