import type { TextCheckName } from '../../rules/class-validator/format-names.js';
import { call, Inexact, type SourceCode, type WrittenRule, type ValueKind } from './output.js';

/** An argument of a decorator. `value` is a symbol where only running the app would tell it. */
export interface DecoratorArgument extends SourceCode {
  readonly value: unknown;
  /** Whether it is written out in place, with no name in it that should be kept. */
  readonly isLiteral: boolean;
  readonly isPattern: boolean;
}

/** What one decorator asks of a value. Every one refuses `undefined`. */
export interface DecoratorMeaning {
  /** The only kind of value that passes. */
  readonly kind?: ValueKind;
  readonly rules: readonly WrittenRule[];
  /** Whether the rules refuse other kinds by themselves. If not, the kind's own rule goes before them. */
  readonly checksKind?: boolean;
  readonly refusesEmpty?: boolean;
  readonly members?: readonly unknown[];
  /** The bounds that it sets to a number. */
  readonly bound?: { readonly side: 'min' | 'max'; readonly value: unknown };
}

/** `isNumber` tells that the value is known to be a number by the time it is checked. */
type Translate = (args: readonly (DecoratorArgument | undefined)[], isNumber: boolean) => DecoratorMeaning;

/** How many arguments come before the validation options, and what they become. */
type TableRow = readonly [arity: number, translate: Translate];

const WORD = /^[\w./+-]+$/;

function given(argument: DecoratorArgument | undefined): DecoratorArgument {
  if (argument === undefined) throw new Inexact('lacks an argument');
  return argument;
}

/** `max:10` for a literal, and `Rule.max(LIMIT)` for a name. */
function limit(rule: string, argument: DecoratorArgument | undefined, isCount = true): WrittenRule {
  const { value, code, isLiteral } = given(argument);
  const isValid = isCount ? Number.isSafeInteger(value) && (value as number) >= 0 : Number.isFinite(value);
  if (typeof value === 'symbol' ? /INFINITY|NaN/i.test(code) : !isValid)
    throw new Inexact(`has the limit ${code}`);
  const builder = rule.replace(/_(.)/, (_match, letter: string) => letter.toUpperCase());
  return isLiteral ? `${rule}:${value}` : call(builder, { code });
}

function bound(side: 'min' | 'max'): TableRow {
  return [
    1,
    ([to]) => ({ kind: 'number', rules: [limit(side, to, false)], bound: { side, value: to?.value } }),
  ];
}

function plain(kind: ValueKind, ...rules: WrittenRule[]): TableRow {
  return [0, () => ({ kind, rules })];
}

/** The checks that take `""`, or may with some option. */
const TAKE_EMPTY: readonly TextCheckName[] = [
  'base64',
  'decimal',
  'lowercase',
  'uppercase',
  'alpha',
  'alphanumeric',
  'strong_password',
];

function format(name: TextCheckName, arity = 0): TableRow {
  const translate: Translate = (all) => {
    const isEmpty = (argument?: DecoratorArgument): boolean =>
      argument === undefined || /^\{\s*\}$/.test(argument.code);
    const args = all.slice(0, all.findLastIndex((argument) => !isEmpty(argument)) + 1);
    const [first] = args;
    // class-validator tries each version of a list. validator.js takes only one.
    if (name === 'uuid' && first && !['string', 'number'].includes(typeof first.value))
      throw new Inexact('has a version that is not one constant');
    const isWord =
      args.length === 1 && first?.isLiteral && first.value !== null && WORD.test(String(first.value));
    const rule =
      isWord && !Array.isArray(first.value)
        ? `is:${name},${first.value}`
        : args.length === 0
          ? `is:${name}`
          : call('is', name, ...args.map((argument) => ({ code: argument?.code ?? 'undefined' })));
    return { kind: 'string', rules: [rule], checksKind: true, refusesEmpty: !TAKE_EMPTY.includes(name) };
  };
  return [arity, translate];
}

/** `in` compares text, so it takes `1` for `"1"`, `true` for `"1"` and `null` for `""`. */
function looksLikeOtherKind(member: unknown): boolean {
  return !Number.isNaN(Number(member));
}

const oneOf: Translate = ([list], isNumber) => {
  const { value, code, isLiteral } = given(list);
  const isList = Array.isArray(value);
  const members = typeof value === 'object' && value !== null ? Object.values(value) : [];
  if (members.includes(undefined)) throw new Inexact('takes undefined as a member');
  const are = (type: string): boolean =>
    members.length > 0 && members.every((member) => typeof member === type);
  // At run time a numeric enum holds its names too, and class-validator takes them.
  const kind = are('string') ? 'string' : are('number') && (isList || isNumber) ? 'number' : undefined;
  if (kind === undefined) return { rules: [call('strictIn', { code })] };
  const isSpelt = isList && isLiteral && members.every((member) => WORD.test(String(member)));
  return {
    kind,
    members,
    rules: [isSpelt ? `in:${members.join(',')}` : call(isList ? 'in' : 'enum', { code })],
    checksKind: !members.some(looksLikeOtherKind),
    refusesEmpty: !members.includes(''),
  };
};

const equals: Translate = ([other], isNumber) => {
  const { value, code, ...rest } = given(other);
  return oneOf([{ ...rest, value: [value], code: `[${code}]` }], isNumber);
};

const matches: Translate = ([pattern, modifiers]) => {
  const { code, value, isPattern } = given(pattern);
  if (isPattern) return { kind: 'string', rules: [{ code }] };
  const flags = modifiers?.value ?? '';
  if (typeof value !== 'string' || typeof flags !== 'string' || flags.includes('y'))
    throw new Inexact('has a pattern that is sticky or not constant');
  return {
    kind: 'string',
    rules: [{ code: `new RegExp(${code}${modifiers ? `, ${modifiers.code}` : ''})` }],
  };
};

const isNumber: Translate = ([options]) => {
  const value = options === undefined ? {} : options.value;
  if (typeof value !== 'object' || Object.values(value ?? {}).some((option) => option !== false))
    throw new Inexact('has options that no rule matches');
  return { kind: 'number', rules: [] };
};

const length: Translate = ([min, max]) => ({
  kind: 'string',
  rules: [limit('min_length', min), ...(max ? [limit('max_length', max)] : [])],
  checksKind: true,
});

function withoutArgument(check: DecoratorMeaning): TableRow {
  const translate: Translate = ([argument]) => {
    if (argument && argument.code !== '{}') throw new Inexact('has an argument that no rule matches');
    return check;
  };
  return [1, translate];
}

/** The decorators that check a value. docs/details/class-validator.md lists them, and its rows are tested. */
export const TABLE: Readonly<Record<string, TableRow>> = {
  IsNotEmpty: [0, () => ({ rules: ['not_empty'] })],
  IsIn: [1, oneOf],
  IsEnum: [1, oneOf],
  Equals: [1, equals],

  IsBoolean: plain('boolean'),
  IsDate: plain('date'),
  IsObject: plain('object'),
  IsNotEmptyObject: withoutArgument({ kind: 'object', rules: ['min:1'] }),

  IsNumber: [1, isNumber],
  IsInt: plain('number', 'whole'),
  IsPositive: [0, () => ({ kind: 'number', rules: ['gt:0'], bound: { side: 'min', value: 0 } })],
  IsNegative: [0, () => ({ kind: 'number', rules: ['lt:0'], bound: { side: 'max', value: 0 } })],
  Min: bound('min'),
  Max: bound('max'),

  IsArray: plain('array'),
  ArrayNotEmpty: plain('array', 'min:1'),
  ArrayMinSize: [1, ([min]) => ({ kind: 'array', rules: [limit('min', min)] })],
  ArrayMaxSize: [1, ([max]) => ({ kind: 'array', rules: [limit('max', max)] })],
  ArrayUnique: withoutArgument({ kind: 'array', rules: ['distinct:strict'] }),

  IsString: plain('string'),
  MinLength: [1, ([min], isNumber) => length([min], isNumber)],
  MaxLength: [1, ([max]) => ({ kind: 'string', rules: [limit('max_length', max)], checksKind: true })],
  Length: [2, length],
  Matches: [2, matches],
  IsMilitaryTime: plain('string', { code: String.raw`/^([01]\d|2[0-3]):?[0-5]\d$/` }),

  IsAlpha: format('alpha', 1),
  IsAlphanumeric: format('alphanumeric', 1),
  IsAscii: format('ascii'),
  IsBase64: format('base64', 1),
  IsBooleanString: format('boolean'),
  IsCreditCard: format('credit_card'),
  IsDataURI: format('data_uri'),
  IsDateString: format('iso8601', 1),
  IsDecimal: format('decimal', 1),
  IsEmail: format('email', 1),
  IsEthereumAddress: format('ethereum_address'),
  IsFQDN: format('fqdn', 1),
  IsHexadecimal: format('hexadecimal'),
  IsHexColor: format('hex_color'),
  IsIP: format('ip', 1),
  IsISO31661Alpha2: format('iso31661_alpha2'),
  IsISO4217CurrencyCode: format('iso4217'),
  IsISO8601: format('iso8601', 1),
  IsJSON: format('json'),
  IsJWT: format('jwt'),
  IsLocale: format('locale'),
  IsLowercase: format('lowercase'),
  IsMimeType: format('mime_type'),
  IsMobilePhone: format('mobile_phone', 2),
  IsMongoId: format('mongo_id'),
  IsNumberString: format('numeric', 1),
  IsPort: format('port'),
  IsPostalCode: format('postal_code', 1),
  IsRFC3339: format('rfc3339'),
  IsSemVer: format('semver'),
  IsStrongPassword: format('strong_password', 1),
  IsUppercase: format('uppercase'),
  IsUrl: format('url', 1),
  IsUUID: format('uuid', 1),
};
