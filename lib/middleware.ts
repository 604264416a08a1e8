export { validateRequest, type ValidatedRequest } from './middleware/validate-request.js';
