import { compile, defineRule, rules, type Infer, type RuleDefinition } from 'nestjs-rulebase';
import { same } from './same.js';

type Sku = `sku-${string}`;

declare module 'nestjs-rulebase' {
  interface CustomRules {
    shop_sku: Sku;
    even: unknown;
    locale: { gives: Intl.Locale; takes: ['count'] };
  }
}

declare module 'nestjs-rulebase/core' {
  interface CustomRules {
    divisible_by: { gives: number; takes: ['count'] };
  }
}

export const augmented = rules({
  sku: 'required|string|ShopSku',
  count: 'integer|even',
  text: 'string|even:any,thing',
  share: 'divisible_by:3',
});
same<Infer<typeof augmented>, { sku: Sku; count?: number; text?: string; share?: number }>();

// A declared rule takes the place of the built-in one of its name.
export const shadowed = rules({ language: 'required|locale:2' });
same<Infer<typeof shadowed>, { language: Intl.Locale }>();

// @ts-expect-error Rule 'divisible_by' needs a whole number, not 'x'
rules({ share: 'divisible_by:x' });

const odd = defineRule({ name: 'odd', passes: (value) => Number(value) % 2 === 1, message: 'Odd.' });
const link = defineRule({
  name: 'link',
  passes: (value) => URL.canParse(String(value)),
  cast: (value) => new URL(String(value)),
  message: 'A link.',
});

class SkuRule implements RuleDefinition {
  readonly name = 'shop_sku';
  readonly message = 'A SKU.';
  passes(value: unknown) {
    return String(value).startsWith('sku-');
  }
}

class Unnamed implements RuleDefinition {
  name = 'unnamed';
  message = 'No.';
  passes() {
    return true;
  }
}

export const inPlace = rules({
  a: ['string', odd],
  b: ['required|string', link],
  c: SkuRule,
  d: ['email', new Unnamed()],
});
same<Infer<typeof inPlace>, { a?: string; b: URL; c?: Sku; d?: string }>();

// A listed rule needs no augmentation to compile, but only a built-in cast then says what comes out.
export const listed = compile({ a: 'required|integer|odd', b: 'string|link' }, { rules: [odd, link] });
same<Infer<typeof listed>, { a: number; b?: unknown }>();
compile({ a: 'unnamed' }, { rules: [Unnamed] });
// @ts-expect-error Unknown rule 'od'
compile({ a: 'od' }, { rules: [odd] });
