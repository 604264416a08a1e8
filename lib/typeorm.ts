export { TypeOrmDatabase } from './database/typeorm/database.js';
