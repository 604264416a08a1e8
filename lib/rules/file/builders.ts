import { RuleDefinitionError } from '../../base/definition-error.js';
import { PARTS, ruleCall, type RuleObject, type RulePart } from '../../definition/rule-set.js';

/** Kilobytes, or text with a unit: `'500kb'`, `'2mb'`, `'1gb'`. */
type FileSize = number | string;

/** Width over height: `1.5`, `3 / 2` or `'3/2'`. */
type Ratio = number | string;

type Pixels = 'width' | 'height' | `${'min' | 'max'}${'Width' | 'Height' | '_width' | '_height'}`;
type Ratios = 'ratio' | `${'min' | 'max'}${'Ratio' | '_ratio'}`;
type DimensionOptions = Readonly<Partial<Record<Pixels, number> & Record<Ratios, Ratio>>>;

type Names = readonly (string | readonly string[])[];

/** Laravel's factors, so that a pasted limit stays the same limit. */
const KILOBYTES: Readonly<Record<string, number>> = { kb: 1, mb: 1e3, gb: 1e6, tb: 1e9 };

function kilobytes(size: FileSize): string {
  if (typeof size === 'number') return String(size);
  const match = /^(\d*\.\d+|\d+) ?([kmgt]b)?$/.exec(size.trim().toLowerCase());
  if (!match)
    throw new RuleDefinitionError(`Rule.file(): "${size}" is no size. Write 500, '500kb' or '2mb'.`);
  // The rounding undoes binary fractions: 1.1 times 1000 is not quite 1100.
  return String(Number((Number(match[1]) * KILOBYTES[match[2] ?? 'kb']).toFixed(6)));
}

function split(names: Names): string[] {
  return names.flat().flatMap((name) => name.split(','));
}

/**
 * What `Rule.dimensions()` returns. Each method gives a new rule.
 *
 * @example
 * const square: DimensionsRule = Rule.dimensions().ratio(1);
 */
export class DimensionsRule implements RuleObject<'file'> {
  declare readonly '~types'?: { readonly text: 'file'; readonly output: unknown };

  constructor(private readonly options: DimensionOptions) {}

  width(width: number): DimensionsRule {
    return this.with({ width });
  }

  height(height: number): DimensionsRule {
    return this.with({ height });
  }

  minWidth(minWidth: number): DimensionsRule {
    return this.with({ minWidth });
  }

  minHeight(minHeight: number): DimensionsRule {
    return this.with({ minHeight });
  }

  maxWidth(maxWidth: number): DimensionsRule {
    return this.with({ maxWidth });
  }

  maxHeight(maxHeight: number): DimensionsRule {
    return this.with({ maxHeight });
  }

  ratio(ratio: Ratio): DimensionsRule {
    return this.with({ ratio });
  }

  minRatio(minRatio: Ratio): DimensionsRule {
    return this.with({ minRatio });
  }

  maxRatio(maxRatio: Ratio): DimensionsRule {
    return this.with({ maxRatio });
  }

  ratioBetween(minRatio: Ratio, maxRatio: Ratio): DimensionsRule {
    return this.with({ minRatio, maxRatio });
  }

  [PARTS](): readonly RulePart[] {
    const params = Object.entries(this.options)
      .filter(([, limit]) => limit !== undefined)
      .map(([name, limit]) => `${name.replace(/[A-Z]/, '_$&').toLowerCase()}=${limit}`);
    return [ruleCall('dimensions', params)];
  }

  private with(options: DimensionOptions): DimensionsRule {
    return new DimensionsRule({ ...this.options, ...options });
  }
}

/**
 * What `Rule.file()` returns. Each method gives a new rule, and replaces an earlier call of itself.
 *
 * @example
 * const photo: FileRule = Rule.file().image().max('2mb');
 */
export class FileRule implements RuleObject<'file'> {
  declare readonly '~types'?: { readonly text: 'file'; readonly output: unknown };

  constructor(private readonly parts: Readonly<Record<string, RulePart>>) {}

  /** Formats by content: extensions (`'pdf'`), media types (`'image/*'`) or both, of which any one will do. */
  types(...types: Names): FileRule {
    const names = split(types);
    return this.with(
      'types',
      ruleCall(names.every((name) => name.includes('/')) ? 'mimetypes' : 'mimes', names),
    );
  }

  extensions(...extensions: Names): FileRule {
    return this.call('extensions', split(extensions));
  }

  image(options: boolean | { readonly allowSvg?: boolean } = false): FileRule {
    const allowSvg = typeof options === 'boolean' ? options : options.allowSvg;
    return this.call('image', allowSvg ? ['allow_svg'] : []);
  }

  size(size: FileSize): FileRule {
    return this.call('size', [kilobytes(size)]);
  }

  min(size: FileSize): FileRule {
    return this.call('min', [kilobytes(size)]);
  }

  max(size: FileSize): FileRule {
    return this.call('max', [kilobytes(size)]);
  }

  between(min: FileSize, max: FileSize): FileRule {
    return this.call('between', [kilobytes(min), kilobytes(max)]);
  }

  encoding(encoding: string): FileRule {
    return this.call('encoding', [encoding]);
  }

  dimensions(limits: DimensionsRule | DimensionOptions): FileRule {
    return this.with('dimensions', PARTS in limits ? limits : dimensions(limits));
  }

  [PARTS](): readonly RulePart[] {
    return ['file', ...Object.values(this.parts)];
  }

  private call(rule: string, params: readonly string[]): FileRule {
    return this.with(rule, ruleCall(rule, params));
  }

  private with(slot: string, part: RulePart): FileRule {
    return new FileRule({ ...this.parts, [slot]: part });
  }
}

/**
 * An upload, with limits on its format and size.
 *
 * @example
 * const ruleSet = { report: ['required', Rule.file().types('pdf', 'docx').max('2mb')] };
 */
export function file(): FileRule {
  return new FileRule({});
}

/**
 * An image, with limits on its size in pixels.
 *
 * @example
 * const ruleSet = { banner: ['image', Rule.dimensions({ minWidth: 600 }).ratio(3 / 1)] };
 */
export function dimensions(options: DimensionOptions = {}): DimensionsRule {
  return new DimensionsRule(options);
}
