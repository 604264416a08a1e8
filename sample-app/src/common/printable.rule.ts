import { defineRule } from 'nestjs-rulebase';

/** Keeps out NUL, which PostgreSQL cannot store, and its kin. Tabs and line breaks are fine. */
export const printable = defineRule({
  name: 'printable',
  passes: (value) => typeof value !== 'string' || !/[^\P{Cc}\t\r\n]|\p{Cs}/u.test(value),
  message: 'The :attribute field holds a character that cannot be printed.',
});

declare module 'nestjs-rulebase' {
  interface CustomRules {
    printable: string;
  }
}
