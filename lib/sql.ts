export { SqlDatabase, type SqlDatabaseOptions } from './database/sql/sql-database.js';
