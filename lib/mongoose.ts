export { MongooseDatabase } from './database/mongoose/database.js';
