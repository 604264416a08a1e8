export { validateRequest, type ValidatedRequest } from './http/middleware.js';
