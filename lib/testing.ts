export { testRequest, testRule, type TestRuleOptions } from './http/testing.js';
