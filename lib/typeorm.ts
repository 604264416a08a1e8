export { TypeOrmDatabase } from './typeorm/database.js';
