import { defineRule } from 'nestjs-rulebase';

/**
 * Keeps out NUL, which PostgreSQL cannot store, other control characters but tabs and line breaks, and the
 * mark that a query or multipart parser leaves for bytes that were not UTF-8.
 */
export const printable = defineRule({
  name: 'printable',
  passes: (value) => typeof value !== 'string' || !/[^\P{Cc}\t\r\n]|[\p{Cs}\uFFFD]/u.test(value),
  message: 'The :attribute field holds a control character, or text that was not sent as UTF-8.',
});

declare module 'nestjs-rulebase' {
  interface CustomRules {
    printable: string;
  }
}
