export * from '../partial.js';
