export { closeClass, closeHandler } from '../run/enhancers.js';
