import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import regexp from 'eslint-plugin-regexp';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['**/dist/**', '**/node_modules/**', 'coverage', 'test/docs/.examples-*', '**/.prisma-*'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      'no-undef': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['lib/**/*.ts', 'sample-app/**/*.ts', 'bench/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        // `Infer` reads what `rules()` returns, which an annotation would hide.
        { allowExpressions: true, allowedNames: ['rules'] },
      ],
    },
  },
  {
    // A pattern that meets a client's text must take linear time.
    files: ['lib/**/*.{ts,cjs}'],
    // These read only source code, the rules' own patterns and the database's schema.
    ignores: ['lib/migrate/**', 'lib/syntax/pcre/**', 'lib/database/{prisma,sql/dialects}/**'],
    plugins: { regexp },
    rules: {
      'regexp/no-super-linear-backtracking': ['error', { report: 'potential' }],
      'regexp/no-super-linear-move': ['error', { report: 'potential' }],
    },
  },
  // Values there exist for their types.
  { files: ['test/types/cases/*.ts'], rules: { '@typescript-eslint/no-unused-vars': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
