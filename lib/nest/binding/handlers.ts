export { nameOf, pathNamesIn, type Handler as Method } from '../metadata/handlers.js';
