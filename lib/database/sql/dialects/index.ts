import type { DialectName } from '../connection.js';
import type { SqlDialect } from './dialect.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';

export const DIALECTS: Readonly<Record<DialectName, SqlDialect>> = { postgres, mysql, sqlite };
