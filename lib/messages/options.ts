/**
 * Messages by Laravel's keys, flat or nested, optionally under a locale.
 *
 * @example
 * const messages: Messages = { 'items.*.qty.min': 'Order at least :min.', es: { required: 'Falta :attribute.' } };
 */
export interface Messages {
  readonly [key: string]: string | Messages | readonly never[];
}

/**
 * Hands a message over to another library. `key` is Laravel's (`min.string`) and `values` holds the
 * placeholders. The text is used as it is; `undefined` falls back to the built-in one.
 *
 * @example
 * const translator: Translator = (key, values, locale) => i18n.t(`validation.${key}`, { lang: locale, args: values });
 */
export type Translator = (
  key: string,
  values: Readonly<Record<string, string>>,
  locale: string,
) => string | undefined;

export interface MessageOptions {
  /** A language tag. Default: `en`. */
  locale?: string;
  messages?: Messages;
  /** What to call fields, by path (`items.*.qty`), optionally under a locale. */
  attributes?: Messages;
  translator?: Translator;
}
