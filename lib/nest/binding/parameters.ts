export { parametersOf, type Parameter } from '../metadata/parameters.js';
