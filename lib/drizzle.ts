export { DrizzleDatabase } from './database/drizzle/database.js';
