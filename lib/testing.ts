export { testRequest, testRule, type TestRuleOptions } from './testing/helpers.js';
