// Written by `npm run docs:rules` from the entries in lib/rules. Do not edit.
import type { RuleObject } from '../definition/rule-set.js';
import type { Among, OneOrMany, Several } from '../rules/builders/arguments.js';
import type { Argument } from '../rules/builders/text.js';

/** A builder for each built-in rule, with the rule's parameters as its arguments. */
export interface DerivedBuilders {
  /**
   * Given as `true`, `1`, `yes` or `on`.
   *
   * @example
   * 'accepted'
   */
  readonly accepted: () => RuleObject<'accepted'>;
  /**
   * `accepted` when another field is one of these values.
   *
   * @example
   * 'accepted_if:other,a'
   */
  readonly acceptedIf: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'accepted_if'>;
  /**
   * A URL whose host has an A or AAAA record. It is async, asks the `resolver` option or the system’s name
   * servers, and throws when they do not answer. The URL is not fetched, and its scheme is left to `url`.
   *
   * @example
   * 'url:https|active_url'
   */
  readonly activeUrl: () => RuleObject<'active_url'>;
  /**
   * Later, by a second or more, than a date, another field, or words that are resolved on each validation:
   * `now`, `today`, `tomorrow`, `next week` (seven days on), `last friday`, `+1 day`, `in 2 days`, `a month
   * ago`, `first day of next month`. A day with no time is its midnight. It passes if the other field is
   * empty. A misspelt word is a definition error. As in Laravel, a field named by one letter needs rules of
   * its own to be meant.
   *
   * @example
   * 'date|after:start'
   */
  readonly after: (dateOrField: OneOrMany<Argument>, ...rest: Several<Argument>) => RuleObject<'after'>;
  /**
   * Like `after`, but the same moment passes.
   *
   * @example
   * 'date|after_or_equal:2026-01-05'
   */
  readonly afterOrEqual: (
    dateOrField: OneOrMany<Argument>,
    ...rest: Several<Argument>
  ) => RuleObject<'after_or_equal'>;
  /**
   * Letters of any script, with the joiners that Persian and Indic words need; `:ascii` for a to z.
   *
   * @example
   * 'alpha'
   */
  readonly alpha: (charset?: 'ascii') => RuleObject<'alpha'>;
  /**
   * Letters, digits, `-` and `_`.
   *
   * @example
   * 'alpha_dash'
   */
  readonly alphaDash: (charset?: 'ascii') => RuleObject<'alpha_dash'>;
  /**
   * Letters and digits.
   *
   * @example
   * 'alpha_num:ascii'
   */
  readonly alphaNum: (charset?: 'ascii') => RuleObject<'alpha_num'>;
  /**
   * A list; or an object, if the field has named children or rules about keys. Parameters are its only
   * keys.
   *
   * @example
   * 'array'
   */
  readonly array: <const Keys extends Several<string | number>>(
    ...keys: Keys
  ) => RuleObject<[Among<Keys>] extends [never] ? 'array' : `array:${Among<Keys> & (string | number)}`>;
  /**
   * Has no keys but these.
   *
   * @example
   * 'array_keys:a,b'
   */
  readonly arrayKeys: <const Keys extends Several<string | number>>(
    ...keys: Keys
  ) => RuleObject<
    [Among<Keys>] extends [never] ? 'array_keys' : `array_keys:${Among<Keys> & (string | number)}`
  >;
  /**
   * Printable ASCII, tabs and line breaks.
   *
   * @example
   * 'ascii'
   */
  readonly ascii: () => RuleObject<'ascii'>;
  /**
   * One or more of these fields are given.
   *
   * @example
   * 'at_least_one_of:value,other'
   */
  readonly atLeastOneOf: (
    firstField: string,
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'at_least_one_of'>;
  /**
   * One of these fields is given, or none.
   *
   * @example
   * 'at_most_one_of:value,other'
   */
  readonly atMostOneOf: (
    firstField: string,
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'at_most_one_of'>;
  /**
   * The first failure ends the field.
   *
   * @example
   * 'bail|integer|min:1'
   */
  readonly bail: () => RuleObject<'bail'>;
  /**
   * Canonical Base64, padding included.
   *
   * @example
   * 'base64'
   */
  readonly base64: () => RuleObject<'base64'>;
  /**
   * Earlier than a date, another field or words, as for `after`. As in Laravel, it fails if the other field
   * is empty, unless this one has `date_format`.
   *
   * @example
   * 'date|before:18 years ago'
   */
  readonly before: (dateOrField: OneOrMany<Argument>, ...rest: Several<Argument>) => RuleObject<'before'>;
  /**
   * Like `before`, but the same moment passes. `today` is midnight, so this afternoon is later.
   *
   * @example
   * 'date|before_or_equal:2026-01-05'
   */
  readonly beforeOrEqual: (
    dateOrField: OneOrMany<Argument>,
    ...rest: Several<Argument>
  ) => RuleObject<'before_or_equal'>;
  /**
   * A size within these bounds, inclusive.
   *
   * @example
   * 'array|between:1,2'
   */
  readonly between: (
    min: number | bigint | `${number}`,
    max: number | bigint | `${number}`,
  ) => RuleObject<'between'>;
  /**
   * A whole number of up to 1,000 digits. Past 2^53 it must come as text, since JSON has rounded it.
   *
   * @example
   * 'bigint'
   */
  readonly bigint: () => RuleObject<'bigint'>;
  /**
   * A boolean, 0 or 1, or `true`, `false`, `on`, `off`, `0`, `1` as text. `:strict` takes only booleans.
   *
   * @example
   * 'boolean'
   */
  readonly boolean: (option?: 'strict') => RuleObject<'boolean'>;
  /**
   * A boolean, 0 or 1, or `true`, `false`, `on`, `off`, `0`, `1` as text. `:strict` takes only booleans.
   *
   * @example
   * 'boolean'
   */
  readonly bool: (option?: 'strict') => RuleObject<'boolean'>;
  /**
   * The `can` option grants the user this ability for the value.
   *
   * @example
   * 'can:assign'
   */
  readonly can: (ability: OneOrMany<Argument>, ...rest: Several<Argument>) => RuleObject<'can'>;
  /**
   * Identical to `<field>_confirmation`, or to the field named. The confirmation needs no rules.
   *
   * @example
   * 'confirmed'
   */
  readonly confirmed: (field?: string) => RuleObject<'confirmed'>;
  /**
   * A list with all of these in it.
   *
   * @example
   * 'contains:a'
   */
  readonly contains: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'contains'>;
  /**
   * A two-letter ISO 3166-1 code, in capitals. `to_upper|country` takes either case.
   *
   * @example
   * 'country'
   */
  readonly country: () => RuleObject<'country'>;
  /**
   * The number of a major network’s card, as text, with the right check digit, grouped or not.
   *
   * @example
   * 'credit_card'
   */
  readonly creditCard: () => RuleObject<'credit_card'>;
  /**
   * An ISO 4217 code, in capitals. `to_upper|currency` takes either case.
   *
   * @example
   * 'currency'
   */
  readonly currency: () => RuleObject<'currency'>;
  /**
   * The signed-in user's password, as the `currentPassword` option decides. With no user it fails.
   *
   * @example
   * 'current_password'
   */
  readonly currentPassword: (guard?: Argument) => RuleObject<'current_password'>;
  /**
   * A day that exists, with or without a time: ISO 8601, `5 January 2026`, `Jan 5, 2026 9:30pm`, an HTTP
   * date or a `Date`, but not `tomorrow`, and nothing with a character left over. `dateOrder` says how to
   * read `01/05/2026`, `01.05.26` and the like; without it slashes are month first, dots and dashes day
   * first, and `01-05-26` is refused. `19/11/2026` can only be day first. `date:d/m/Y` tries that format
   * first, and takes its order; to refuse all others use `date_format`. It comes out as a `Date`; text that
   * names no zone is in `timezone`, or UTC.
   *
   * @example
   * 'date'
   */
  readonly date: (...formats: Several<Argument>) => RuleObject<'date'>;
  /**
   * The same second, not merely the same day, as a date, another field or words.
   *
   * @example
   * 'date|date_equals:2026-01-05'
   */
  readonly dateEquals: (
    dateOrField: OneOrMany<Argument>,
    ...rest: Several<Argument>
  ) => RuleObject<'date_equals'>;
  /**
   * A date or time written exactly in one of the formats, in PHP’s letters. A backslash makes a letter
   * plain, and a format with a comma goes in double quotes. The text comes out unchanged, and `before` and
   * `after` read it by the same format.
   *
   * @example
   * 'date_format:d/m/Y,H:i'
   */
  readonly dateFormat: (
    format: OneOrMany<Argument>,
    ...formats: Several<Argument>
  ) => RuleObject<'date_format'>;
  /**
   * A number with this many decimal places, or a range of them. Alone, it comes out as text. Only one that
   * is sent as text is surely exact.
   *
   * @example
   * 'decimal:2'
   */
  readonly decimal: (
    minPlaces: number | bigint | `${number}`,
    maxPlaces?: number | bigint | `${number}`,
  ) => RuleObject<'decimal'>;
  /**
   * Given as `false`, `0`, `no` or `off`.
   *
   * @example
   * 'declined'
   */
  readonly declined: () => RuleObject<'declined'>;
  /**
   * `declined` when another field is one of these values.
   *
   * @example
   * 'declined_if:other,a'
   */
  readonly declinedIf: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'declined_if'>;
  /**
   * The value of an absent field, and of blank text that would not come out. Lists and objects are JSON.
   *
   * @example
   * 'required|integer|default:1'
   */
  readonly default: (value: string) => RuleObject<'default'>;
  /**
   * Identical to none of these fields, as sent or as converted.
   *
   * @example
   * 'different:other'
   */
  readonly different: (field: OneOrMany<string>, ...fields: Several<string>) => RuleObject<'different'>;
  /**
   * Only digits, exactly this many.
   *
   * @example
   * 'digits:4'
   */
  readonly digits: (count: number | bigint | `${number}`) => RuleObject<'digits'>;
  /**
   * Only digits, a number of them in this range.
   *
   * @example
   * 'digits_between:2,3'
   */
  readonly digitsBetween: (
    min: number | bigint | `${number}`,
    max: number | bigint | `${number}`,
  ) => RuleObject<'digits_between'>;
  /**
   * An image with this `width`, `height` or `ratio`, as it is shown. Each also has a `min_` and a `max_`
   * form.
   *
   * @example
   * 'dimensions:max_width=100,ratio=1/1'
   */
  readonly dimensions: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'dimensions'>;
  /**
   * On `tags.*`, marks every value that another row has too; on `tags`, the list. `1` and `"1"` are the
   * same unless `:strict`; `:ignore_case` folds case.
   *
   * @example
   * 'array|distinct'
   */
  readonly distinct: (...options: Several<'strict' | 'ignore_case'>) => RuleObject<'distinct'>;
  /**
   * A list with none of these in it.
   *
   * @example
   * 'doesnt_contain:a'
   */
  readonly doesntContain: (
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'doesnt_contain'>;
  /**
   * Ends with none of these.
   *
   * @example
   * 'doesnt_end_with:/'
   */
  readonly doesntEndWith: (
    suffix: OneOrMany<Argument>,
    ...suffixes: Several<Argument>
  ) => RuleObject<'doesnt_end_with'>;
  /**
   * Begins with none of these.
   *
   * @example
   * 'doesnt_start_with:_'
   */
  readonly doesntStartWith: (
    prefix: OneOrMany<Argument>,
    ...prefixes: Several<Argument>
  ) => RuleObject<'doesnt_start_with'>;
  /**
   * An everyday address in any script: a domain with a top level, and no quotes or comments. Styles replace
   * that, and all must hold: `rfc` (Laravel’s default), `strict`, `filter` and `filter_unicode` (PHP’s),
   * `spoof` (no mixed scripts) and `dns` (the domain takes mail; async, through `resolver`).
   *
   * @example
   * 'email'
   */
  readonly email: (
    ...styles: Several<'rfc' | 'strict' | 'filter' | 'filter_unicode' | 'dns' | 'spoof'>
  ) => RuleObject<'email'>;
  /**
   * A text, or the whole of a file, that is valid in the character encoding.
   *
   * @example
   * 'encoding:ascii'
   */
  readonly encoding: (encoding: Argument) => RuleObject<'encoding'>;
  /**
   * Ends with one of these.
   *
   * @example
   * 'ends_with:.pdf'
   */
  readonly endsWith: (suffix: OneOrMany<Argument>, ...suffixes: Several<Argument>) => RuleObject<'ends_with'>;
  /**
   * As `in`; what `Rule.enum(Status)` reports.
   *
   * @example
   * 'enum:on,off'
   */
  readonly enum: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'enum'>;
  /**
   * Exactly one of these fields is given; `false` and empty values are not. Reports on each of them.
   *
   * @example
   * 'exactly_one_of:value,other'
   */
  readonly exactlyOneOf: (
    firstField: string,
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'exactly_one_of'>;
  /**
   * Left out of the output. The rules after it, and those of its children, are skipped.
   *
   * @example
   * 'exclude|integer'
   */
  readonly exclude: () => RuleObject<'exclude'>;
  /**
   * `exclude` when another field is one of these values.
   *
   * @example
   * 'exclude_if:other,a|integer'
   */
  readonly excludeIf: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'exclude_if'>;
  /**
   * `exclude` unless another field is one of these values.
   *
   * @example
   * 'exclude_unless:other,b|integer'
   */
  readonly excludeUnless: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'exclude_unless'>;
  /**
   * `exclude` when any of these fields is present.
   *
   * @example
   * 'exclude_with:other|integer'
   */
  readonly excludeWith: (field: OneOrMany<string>, ...fields: Several<string>) => RuleObject<'exclude_with'>;
  /**
   * `exclude` when any of these fields is empty.
   *
   * @example
   * 'exclude_without:a,c|integer'
   */
  readonly excludeWithout: (
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'exclude_without'>;
  /**
   * A record has this value: `exists:table,column`, then `column,value` pairs. Beside `array`, every item
   * has one.
   *
   * @example
   * 'exists:users,email'
   */
  readonly exists: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'exists'>;
  /**
   * A file whose name has one of the extensions, and whose content agrees.
   *
   * @example
   * 'extensions:png,gif'
   */
  readonly extensions: (
    extension: OneOrMany<Argument>,
    ...extensions: Several<Argument>
  ) => RuleObject<'extensions'>;
  /**
   * An uploaded file or a web `File`. Size rules then count kilobytes.
   *
   * @example
   * 'file'
   */
  readonly file: () => RuleObject<'file'>;
  /**
   * Not empty, if it is given.
   *
   * @example
   * 'filled'
   */
  readonly filled: () => RuleObject<'filled'>;
  /**
   * Above a number, or larger than another field of the same kind.
   *
   * @example
   * 'numeric|gt:other'
   */
  readonly gt: (fieldOrNumber: string) => RuleObject<'gt'>;
  /**
   * As `gt`, or equal.
   *
   * @example
   * 'numeric|gte:5'
   */
  readonly gte: (fieldOrNumber: string) => RuleObject<'gte'>;
  /**
   * `#` and 3, 4, 6 or 8 hex digits.
   *
   * @example
   * 'hex_color'
   */
  readonly hexColor: () => RuleObject<'hex_color'>;
  /**
   * An IBAN with its country’s layout and the right check digits, in either case, grouped or not.
   *
   * @example
   * 'iban'
   */
  readonly iban: () => RuleObject<'iban'>;
  /**
   * A whole JPEG, PNG, GIF, BMP, WebP, AVIF or HEIC file. `image:allow_svg` adds SVG.
   *
   * @example
   * 'image'
   */
  readonly image: (option?: 'allow_svg') => RuleObject<'image'>;
  /**
   * One of these values. Beside `array`, every item is.
   *
   * @example
   * 'in:draft,published'
   */
  readonly in: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'in'>;
  /**
   * One of these values. Beside `array`, every item is.
   *
   * @example
   * 'in:draft,published'
   */
  readonly allowed: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'in'>;
  /**
   * One of another field's values.
   *
   * @example
   * 'in_array:other.*'
   */
  readonly inArray: (field: string) => RuleObject<'in_array'>;
  /**
   * Has one or more of these keys.
   *
   * @example
   * 'in_array_keys:a,b'
   */
  readonly inArrayKeys: <const Keys extends Several<string | number>>(
    ...keys: Keys
  ) => RuleObject<
    [Among<Keys>] extends [never] ? 'in_array_keys' : `in_array_keys:${Among<Keys> & (string | number)}`
  >;
  /**
   * A whole number within ±(2^53−1), or its text. `:strict` refuses text.
   *
   * @example
   * 'integer'
   */
  readonly integer: (option?: 'strict') => RuleObject<'integer'>;
  /**
   * A whole number within ±(2^53−1), or its text. `:strict` refuses text.
   *
   * @example
   * 'integer'
   */
  readonly int: (option?: 'strict') => RuleObject<'integer'>;
  /**
   * An IPv4 or IPv6 address, with no prefix length, brackets or interface.
   *
   * @example
   * 'ip'
   */
  readonly ip: () => RuleObject<'ip'>;
  /**
   * An IPv4 address: four numbers with no leading zeros.
   *
   * @example
   * 'ipv4'
   */
  readonly ipv4: () => RuleObject<'ipv4'>;
  /**
   * An IPv6 address.
   *
   * @example
   * 'ipv6'
   */
  readonly ipv6: () => RuleObject<'ipv6'>;
  /**
   * Text that a check of validator.js takes: `alpha`, `alphanumeric`, `ascii`, `base64`, `boolean`,
   * `credit_card`, `data_uri`, `decimal`, `email`, `ethereum_address`, `fqdn`, `hex_color`, `hexadecimal`,
   * `iban`, `ip`, `iso31661_alpha2`, `iso4217`, `iso8601`, `json`, `jwt`, `locale`, `lowercase`,
   * `mime_type`, `mobile_phone`, `mongo_id`, `numeric`, `port`, `postal_code`, `rfc3339`, `semver`,
   * `strong_password`, `uppercase`, `url`, `uuid`. A version or a locale follows the name; `Rule.is('url',
   * { require_tld: false })` passes any options.
   *
   * @example
   * 'is:url'
   */
  readonly is: (format: Argument, option?: Argument) => RuleObject<'is'>;
  /**
   * An RFC 3339 date and time, with seconds and with `Z` or an offset. It stays text, or beside `date`
   * comes out as a `Date`.
   *
   * @example
   * 'iso_datetime'
   */
  readonly isoDatetime: () => RuleObject<'iso_datetime'>;
  /**
   * JSON as text. It is not parsed for the output.
   *
   * @example
   * 'json'
   */
  readonly json: () => RuleObject<'json'>;
  /**
   * Three parts in URL-safe Base64, joined by dots. Nothing is decoded, and no signature is checked.
   *
   * @example
   * 'jwt'
   */
  readonly jwt: () => RuleObject<'jwt'>;
  /**
   * Degrees from −90 to 90, as a number or its text. It comes out as a number.
   *
   * @example
   * 'latitude'
   */
  readonly latitude: () => RuleObject<'latitude'>;
  /**
   * A list.
   *
   * @example
   * 'list'
   */
  readonly list: () => RuleObject<'list'>;
  /**
   * A well-formed BCP 47 tag, also with `_` as in `pt_BR`. Its language need not exist.
   *
   * @example
   * 'locale'
   */
  readonly locale: () => RuleObject<'locale'>;
  /**
   * Degrees from −180 to 180, as a number or its text. It comes out as a number.
   *
   * @example
   * 'longitude'
   */
  readonly longitude: () => RuleObject<'longitude'>;
  /**
   * Text with no capital letter.
   *
   * @example
   * 'lowercase'
   */
  readonly lowercase: () => RuleObject<'lowercase'>;
  /**
   * Below a number, or smaller than another field of the same kind.
   *
   * @example
   * 'string|lt:other'
   */
  readonly lt: (fieldOrNumber: string) => RuleObject<'lt'>;
  /**
   * As `lt`, or equal.
   *
   * @example
   * 'numeric|lte:5'
   */
  readonly lte: (fieldOrNumber: string) => RuleObject<'lte'>;
  /**
   * A MAC address: six pairs joined by `:` or `-`, or three groups of four joined by `.`.
   *
   * @example
   * 'mac_address'
   */
  readonly macAddress: () => RuleObject<'mac_address'>;
  /**
   * At most this size.
   *
   * @example
   * 'string|max:3'
   */
  readonly max: (max: number | bigint | `${number}`) => RuleObject<'max'>;
  /**
   * Only digits, at most this many.
   *
   * @example
   * 'max_digits:2'
   */
  readonly maxDigits: (max: number | bigint | `${number}`) => RuleObject<'max_digits'>;
  /**
   * Text of at most this many characters, counted as for `min_length`.
   *
   * @example
   * 'max_length:1'
   */
  readonly maxLength: (max: number | bigint | `${number}`) => RuleObject<'max_length'>;
  /**
   * A file whose content is in one of the formats, named by their extensions.
   *
   * @example
   * 'mimes:png,gif'
   */
  readonly mimes: (extension: OneOrMany<Argument>, ...extensions: Several<Argument>) => RuleObject<'mimes'>;
  /**
   * A file whose content has one of the media types. `image/*` is a family.
   *
   * @example
   * 'mimetypes:image/*'
   */
  readonly mimetypes: (
    mediaType: OneOrMany<Argument>,
    ...mediaTypes: Several<Argument>
  ) => RuleObject<'mimetypes'>;
  /**
   * At least this size.
   *
   * @example
   * 'integer|min:18'
   */
  readonly min: (min: number | bigint | `${number}`) => RuleObject<'min'>;
  /**
   * Only digits, at least this many.
   *
   * @example
   * 'min_digits:2'
   */
  readonly minDigits: (min: number | bigint | `${number}`) => RuleObject<'min_digits'>;
  /**
   * Text of at least this many characters. Unlike `min`, it does not count an emoji’s variation selector.
   *
   * @example
   * 'min_length:2'
   */
  readonly minLength: (min: number | bigint | `${number}`) => RuleObject<'min_length'>;
  /**
   * Not given at all.
   *
   * @example
   * 'missing'
   */
  readonly missing: () => RuleObject<'missing'>;
  /**
   * `missing` when another field is one of these values.
   *
   * @example
   * 'missing_if:other,a'
   */
  readonly missingIf: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'missing_if'>;
  /**
   * `missing` unless another field is one of these values.
   *
   * @example
   * 'missing_unless:other,b'
   */
  readonly missingUnless: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'missing_unless'>;
  /**
   * `missing` when any of these fields is present.
   *
   * @example
   * 'missing_with:a,c'
   */
  readonly missingWith: (field: OneOrMany<string>, ...fields: Several<string>) => RuleObject<'missing_with'>;
  /**
   * `missing` when all of these fields are present.
   *
   * @example
   * 'missing_with_all:a,b'
   */
  readonly missingWithAll: (
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'missing_with_all'>;
  /**
   * An exact multiple of this number.
   *
   * @example
   * 'multiple_of:0.1'
   */
  readonly multipleOf: (step: number | bigint | `${number}`) => RuleObject<'multiple_of'>;
  /**
   * Text to Unicode NFC. A run of 256 combining marks fails.
   *
   * @example
   * 'normalize|size:1'
   */
  readonly normalize: () => RuleObject<'normalize'>;
  /**
   * Neither `null` nor, under `blank: 'value'`, `""`. Unlike `filled`, it takes `" "`, `[]` and `{}`.
   *
   * @example
   * 'not_empty'
   */
  readonly notEmpty: () => RuleObject<'not_empty'>;
  /**
   * None of these values, as sent or as converted. For the items of a list, write it on `list.*`.
   *
   * @example
   * 'not_in:root,admin'
   */
  readonly notIn: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'not_in'>;
  /**
   * Any value but `null`.
   *
   * @example
   * 'not_null'
   */
  readonly notNull: () => RuleObject<'not_null'>;
  /**
   * Does not match a pattern.
   *
   * @example
   * 'not_regex:/\\d/'
   */
  readonly notRegex: (pattern: string) => RuleObject<'not_regex'>;
  /**
   * `null` skips all but the presence rules.
   *
   * @example
   * 'nullable|integer'
   */
  readonly nullable: () => RuleObject<'nullable'>;
  /**
   * A number, or its text. A long fraction is read to the nearest double, but digits before the point never
   * change. `:strict` refuses text.
   *
   * @example
   * 'numeric'
   */
  readonly numeric: (option?: 'strict') => RuleObject<'numeric'>;
  /**
   * An object. `*` below it walks its keys.
   *
   * @example
   * 'object'
   */
  readonly object: () => RuleObject<'object'>;
  /**
   * An object. `*` below it walks its keys.
   *
   * @example
   * 'object'
   */
  readonly map: () => RuleObject<'object'>;
  /**
   * A MongoDB ObjectId: 24 hex digits.
   *
   * @example
   * 'object_id'
   */
  readonly objectId: () => RuleObject<'object_id'>;
  /**
   * JSON text, or a multipart part of type JSON, to its value. It fails where digits before a point would
   * be rounded. Other values stay as they are.
   *
   * @example
   * 'parse_json|array'
   */
  readonly parseJson: () => RuleObject<'parse_json'>;
  /**
   * Text that holds a letter, both cases, a digit or a symbol, in any script. `Rule.password()` chains
   * them.
   *
   * @example
   * 'password:mixed'
   */
  readonly password: (value: 'letters' | 'mixed' | 'numbers' | 'symbols') => RuleObject<'password'>;
  /**
   * Alone, E.164: `+` and 7 to 15 digits, with nothing between them. `phone:PT,ES` takes a number of those
   * countries as people write it, and gives E.164; it needs libphonenumber-js. The number need not be in
   * use.
   *
   * @example
   * 'phone'
   */
  readonly phone: (...countryCodes: Several<Argument>) => RuleObject<'phone'>;
  /**
   * Text laid out as a postal code of one of these countries. It need not be in use.
   *
   * @example
   * 'postal_code:PT,ES'
   */
  readonly postalCode: (
    countryCode: OneOrMany<Argument>,
    ...countryCodes: Several<Argument>
  ) => RuleObject<'postal_code'>;
  /**
   * Given, even if empty.
   *
   * @example
   * 'present'
   */
  readonly present: () => RuleObject<'present'>;
  /**
   * `present` when another field is one of these values.
   *
   * @example
   * 'present_if:other,a'
   */
  readonly presentIf: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'present_if'>;
  /**
   * `present` unless another field is one of these values.
   *
   * @example
   * 'present_unless:other,b'
   */
  readonly presentUnless: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'present_unless'>;
  /**
   * `present` when any of these fields is.
   *
   * @example
   * 'present_with:a,c'
   */
  readonly presentWith: (field: OneOrMany<string>, ...fields: Several<string>) => RuleObject<'present_with'>;
  /**
   * `present` when all of these fields are.
   *
   * @example
   * 'present_with_all:a,b'
   */
  readonly presentWithAll: (
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'present_with_all'>;
  /**
   * Text with no control characters but tabs and line breaks, and no lone surrogates.
   *
   * @example
   * 'printable'
   */
  readonly printable: () => RuleObject<'printable'>;
  /**
   * Absent or empty. It never comes out.
   *
   * @example
   * 'prohibited'
   */
  readonly prohibited: () => RuleObject<'prohibited'>;
  /**
   * Absent or empty when another field is one of these values.
   *
   * @example
   * 'prohibited_if:other,a'
   */
  readonly prohibitedIf: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'prohibited_if'>;
  /**
   * Absent or empty when another field is `accepted`.
   *
   * @example
   * 'prohibited_if_accepted:other'
   */
  readonly prohibitedIfAccepted: (field: string) => RuleObject<'prohibited_if_accepted'>;
  /**
   * Absent or empty when another field is `declined`.
   *
   * @example
   * 'prohibited_if_declined:other'
   */
  readonly prohibitedIfDeclined: (field: string) => RuleObject<'prohibited_if_declined'>;
  /**
   * Absent or empty unless another field is one of these values.
   *
   * @example
   * 'prohibited_unless:other,b'
   */
  readonly prohibitedUnless: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'prohibited_unless'>;
  /**
   * When it is filled, these fields are empty.
   *
   * @example
   * 'prohibits:other'
   */
  readonly prohibits: (field: OneOrMany<string>, ...fields: Several<string>) => RuleObject<'prohibits'>;
  /**
   * Matches a pattern: bare, or as in PHP, with any of its delimiters and with flags after or inside it.
   * One that holds a pipe goes in an array.
   *
   * @example
   * 'regex:/^[a-z]+$/i'
   */
  readonly regex: (pattern: string) => RuleObject<'regex'>;
  /**
   * Given, and not `null`, blank text, `[]` or `{}`.
   *
   * @example
   * 'required'
   */
  readonly required: () => RuleObject<'required'>;
  /**
   * Has all of these keys.
   *
   * @example
   * 'required_array_keys:a'
   */
  readonly requiredArrayKeys: <const Keys extends Several<string | number>>(
    ...keys: Keys
  ) => RuleObject<
    [Among<Keys>] extends [never]
      ? 'required_array_keys'
      : `required_array_keys:${Among<Keys> & (string | number)}`
  >;
  /**
   * Required when another field is one of these values.
   *
   * @example
   * 'required_if:other,a,b'
   */
  readonly requiredIf: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'required_if'>;
  /**
   * Required when another field is `accepted`.
   *
   * @example
   * 'required_if_accepted:other'
   */
  readonly requiredIfAccepted: (field: string) => RuleObject<'required_if_accepted'>;
  /**
   * Required when another field is `declined`.
   *
   * @example
   * 'required_if_declined:other'
   */
  readonly requiredIfDeclined: (field: string) => RuleObject<'required_if_declined'>;
  /**
   * Required unless another field is one of these values.
   *
   * @example
   * 'required_unless:other,b'
   */
  readonly requiredUnless: (
    field: string,
    value: OneOrMany<Argument>,
    ...values: Several<Argument>
  ) => RuleObject<'required_unless'>;
  /**
   * Required when another field is filled and compares so: `<`, `<=`, `>`, `>=` a number, or `=`, `!=` a
   * value.
   *
   * @example
   * 'required_when:age,<=,18'
   */
  readonly requiredWhen: (
    field: string,
    operator: '<' | '<=' | '>' | '>=' | '=' | '!=',
    value: Argument,
  ) => RuleObject<'required_when'>;
  /**
   * Required when any of these fields is filled.
   *
   * @example
   * 'required_with:a,c'
   */
  readonly requiredWith: (
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'required_with'>;
  /**
   * Required when all of these fields are filled.
   *
   * @example
   * 'required_with_all:a,b'
   */
  readonly requiredWithAll: (
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'required_with_all'>;
  /**
   * Required when any of these fields is empty.
   *
   * @example
   * 'required_without:a,c'
   */
  readonly requiredWithout: (
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'required_without'>;
  /**
   * Required when all of these fields are empty.
   *
   * @example
   * 'required_without_all:c,d'
   */
  readonly requiredWithoutAll: (
    field: OneOrMany<string>,
    ...fields: Several<string>
  ) => RuleObject<'required_without_all'>;
  /**
   * Identical to another field.
   *
   * @example
   * 'same:other'
   */
  readonly same: (field: string) => RuleObject<'same'>;
  /**
   * A semantic version, with no `v` before it.
   *
   * @example
   * 'semver'
   */
  readonly semver: () => RuleObject<'semver'>;
  /**
   * Exactly this size.
   *
   * @example
   * 'string|size:2'
   */
  readonly size: (size: number | bigint | `${number}`) => RuleObject<'size'>;
  /**
   * Lower-case ASCII letters and digits, joined by single hyphens or underscores.
   *
   * @example
   * 'slug'
   */
  readonly slug: () => RuleObject<'slug'>;
  /**
   * An absent field skips every rule.
   *
   * @example
   * 'sometimes|required'
   */
  readonly sometimes: () => RuleObject<'sometimes'>;
  /**
   * Text to a list of trimmed items, at commas or at the separator (`split:;`). A list of texts is
   * flattened.
   *
   * @example
   * 'split|array|size:2'
   */
  readonly split: (...separators: Several<Argument>) => RuleObject<'split'>;
  /**
   * Begins with one of these.
   *
   * @example
   * 'starts_with:SKU-,ID-'
   */
  readonly startsWith: (
    prefix: OneOrMany<Argument>,
    ...prefixes: Several<Argument>
  ) => RuleObject<'starts_with'>;
  /**
   * As `in`, but `1` is not `"1"`. `Rule.strictIn()` takes a list of any values, or an enum.
   *
   * @example
   * 'strict_in:1,2'
   */
  readonly strictIn: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'strict_in'>;
  /**
   * Text.
   *
   * @example
   * 'string'
   */
  readonly string: () => RuleObject<'string'>;
  /**
   * An IANA zone name or `UTC`, in its exact case, or an old name that browsers still report, such as
   * `Asia/Calcutta`. `timezone:all` takes only current names, and so do a region (`timezone:Europe`) and a
   * country (`timezone:per_country,PT`). `timezone:all_with_bc` adds every old name, such as `US/Eastern`.
   *
   * @example
   * 'timezone'
   */
  readonly timezone: (
    region?:
      | 'all'
      | 'all_with_bc'
      | 'per_country'
      | 'africa'
      | 'america'
      | 'antarctica'
      | 'arctic'
      | 'asia'
      | 'atlantic'
      | 'australia'
      | 'europe'
      | 'indian'
      | 'pacific'
      | 'utc',
    countryCode?: Argument,
  ) => RuleObject<'timezone'>;
  /**
   * Text to lower case.
   *
   * @example
   * 'to_lower|in:pt'
   */
  readonly toLower: () => RuleObject<'to_lower'>;
  /**
   * Text to upper case.
   *
   * @example
   * 'to_upper|in:PT'
   */
  readonly toUpper: () => RuleObject<'to_upper'>;
  /**
   * Text is trimmed before any rule sees it.
   *
   * @example
   * 'trim|size:2'
   */
  readonly trim: () => RuleObject<'trim'>;
  /**
   * A ULID, in either case.
   *
   * @example
   * 'ulid'
   */
  readonly ulid: () => RuleObject<'ulid'>;
  /**
   * No record has this value: `unique:table,column,ignoreValue,ignoreColumn`, then `column,value` pairs.
   *
   * @example
   * 'unique:users,email'
   */
  readonly unique: (value: OneOrMany<Argument>, ...values: Several<Argument>) => RuleObject<'unique'>;
  /**
   * Text with no small letter.
   *
   * @example
   * 'uppercase'
   */
  readonly uppercase: () => RuleObject<'uppercase'>;
  /**
   * A URL with `://` and a host, which `new URL()` can read. Alone it takes some 300 registered schemes,
   * `file` and `data` among them but not `javascript`; for a link, name the schemes. It says nothing of
   * where the host is.
   *
   * @example
   * 'url:http,https'
   */
  readonly url: (...schemes: Several<Argument>) => RuleObject<'url'>;
  /**
   * A UUID with its hyphens, in either case. `uuid:4` asks for one version (1 to 8, `nil` or `max`) and, as
   * in Laravel, then also takes it without hyphens, in braces or as a URN; `uuid|uuid:4` does not.
   *
   * @example
   * 'uuid:4'
   */
  readonly uuid: (version?: Argument) => RuleObject<'uuid'>;
  /**
   * A number with no fraction. Unlike `integer`, it takes those past 2^53, which JSON may have rounded.
   *
   * @example
   * 'numeric|whole'
   */
  readonly whole: () => RuleObject<'whole'>;
}
