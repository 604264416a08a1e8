export { SequelizeDatabase } from './database/sequelize/database.js';
