export { PrismaDatabase } from './database/prisma/database.js';
