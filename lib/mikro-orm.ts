export { MikroOrmDatabase } from './database/mikro-orm/database.js';
