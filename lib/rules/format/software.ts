import { textFormat } from './format.js';

/** npm's limit for a version, and far more than any language tag needs. */
const LONGEST = 256;

const NUMBER = '(?:0|[1-9]\\d*)';
const LABEL = `(?:${NUMBER}|\\d*[A-Za-z-][\\dA-Za-z-]*)`;
const BUILD = '[\\dA-Za-z-]+';
const SEMVER = new RegExp(
  `^${NUMBER}(?:\\.${NUMBER}){2}(?:-${LABEL}(?:\\.${LABEL})*)?(?:\\+${BUILD}(?:\\.${BUILD})*)?$`,
);
const SLUG = '^[a-z\\d]+(?:[-_][a-z\\d]+)*$';

/** A search for a fault keeps no backtracking stack, as `SLUG` would on a long text. */
const NOT_A_SLUG = /[^a-z\d_-]|(?:^|[_-])(?:[_-]|$)/;

/** BCP 47. `isLocale` takes `english` and `es-41-9`. */
const LOCALE = new RegExp(
  [
    '^[A-Za-z]{2,3}(?:-[A-Za-z]{3}){0,3}(?:[-_][A-Za-z]{4})?(?:[-_](?:[A-Za-z]{2}|\\d{3}))?',
    '(?:[-_](?:[A-Za-z\\d]{5,8}|\\d[A-Za-z\\d]{3}))*(?:[-_][\\dA-WYZa-wyz](?:-[A-Za-z\\d]{2,8})+)*',
    '(?:[-_]x(?:-[A-Za-z\\d]{1,8})+)?$',
  ].join(''),
);

const CONTROLS = '\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\x7f-\\x9f\\ud800-\\udfff';
const UNPRINTABLE = new RegExp(`[${CONTROLS}]`, 'u');

export const softwareFormats = [
  textFormat({
    name: 'object_id',
    // `isMongoId` takes `0x` and 22 digits, on which the driver throws.
    pattern: /^[\dA-Fa-f]{24}$/,
    message: 'The :attribute field needs an id of 24 hexadecimal digits.',
    doc: {
      summary: 'A MongoDB ObjectId: 24 hex digits.',
      passes: '65a1f0c2e4b0a7d3c9f81b24',
      fails: '65a1f0c2',
    },
  }),
  textFormat({
    name: 'locale',
    test: (text) => text.length <= LONGEST && LOCALE.test(text),
    schema: () => ({ pattern: LOCALE.source, maxLength: LONGEST }),
    message: 'The :attribute field needs a language tag such as pt-BR.',
    doc: {
      summary: 'A well-formed BCP 47 tag, also with `_` as in `pt_BR`. Its language need not exist.',
      passes: 'zh-Hant-TW',
      fails: 'english',
    },
  }),
  textFormat({
    name: 'semver',
    test: (text) => text.length <= LONGEST && SEMVER.test(text),
    schema: () => ({ pattern: SEMVER.source, maxLength: LONGEST }),
    message: 'The :attribute field needs a version such as 1.4.2.',
    doc: { summary: 'A semantic version, with no `v` before it.', passes: '2.0.0-rc.1', fails: 'v2.0' },
  }),
  textFormat({
    name: 'jwt',
    // `isJWT` takes two dots with nothing around them.
    pattern: /^[\w-]+\.[\w-]+\.[\w-]*$/,
    message: 'The :attribute field needs a JSON Web Token.',
    doc: {
      summary:
        'Three parts in URL-safe Base64, joined by dots. Nothing is decoded, and no signature is checked.',
      passes: 'eyJhbGciOiJIUzI1NiJ9.e30.c2ln',
      fails: 'eyJhbGciOiJIUzI1NiJ9.e30',
    },
  }),
  textFormat({
    name: 'slug',
    test: (text) => !NOT_A_SLUG.test(text),
    schema: () => ({ pattern: SLUG }),
    message:
      'The :attribute field needs lower-case letters and digits, joined by single hyphens or underscores.',
    doc: {
      summary: 'Lower-case ASCII letters and digits, joined by single hyphens or underscores.',
      passes: 'green-tea-2',
      fails: 'Green--tea',
    },
  }),
  textFormat({
    name: 'printable',
    test: (text) => !UNPRINTABLE.test(text),
    schema: () => ({ pattern: `^[^${CONTROLS}]*$` }),
    message: 'The :attribute field holds a control character, or another that cannot be printed.',
    doc: {
      summary: 'Text with no control characters but tabs and line breaks, and no lone surrogates.',
      passes: 'Olá\n',
      fails: 'a\u0000',
    },
  }),
] as const;
