export {
  printRoutes,
  testRequest,
  testRule,
  type TestRequestOptions,
  type TestRuleOptions,
} from './testing/helpers.js';
