import { defineConfig } from 'vitest/config';
import base from '../vitest.config.js';

const FOLDERS = 'base,syntax,rules,validator,messages,infer,dto,request,response,repository';

// The tests that start no app, no database and no compiler.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: [`test/{${FOLDERS}}/**/*.test.ts`],
    // These three are slow property tests. `npm test` runs them.
    exclude: [
      'test/rules/reference.test.ts',
      'test/response/secrets.test.ts',
      'test/validator/patch/property.test.ts',
    ],
    // Loading the library again for each file would take longer than the tests do.
    isolate: false,
  },
});
