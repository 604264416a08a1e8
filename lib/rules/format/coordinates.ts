import { compareNumbers, toQuantity, type Numeric } from '../../base/decimal.js';
import { type BuiltIn, builtIn, type RuleDoc } from '../../definition/rule.js';
import { toNumber } from '../number/numbers.js';
import { isNumber } from '../number/rounding.js';

function coordinate<const Name extends string>(
  name: Name,
  limit: number,
  doc: Pick<RuleDoc, 'passes' | 'fails'>,
): BuiltIn<Name, readonly [], 'number', undefined, []> {
  // Text that comes out as the limit itself may have been sent a hair past it.
  const isWithin = (value: Numeric, degrees: number): boolean =>
    Math.abs(degrees) < limit ||
    (Math.abs(degrees) === limit && compareNumbers(value, toQuantity(degrees)) === 0);
  return builtIn({
    name,
    takes: [],
    gives: 'number',
    precedence: 50,
    passes: (value) => isNumber(value) && isWithin(value as Numeric, Number(value)),
    cast: toNumber,
    jsonSchema: () => ({ minimum: -limit, maximum: limit }),
    message: `The :attribute field needs a ${name} from -${limit} to ${limit}.`,
    doc: {
      summary: `Degrees from −${limit} to ${limit}, as a number or its text. It comes out as a number.`,
      example: name,
      ...doc,
    },
  });
}

export const coordinateFormats = [
  coordinate('latitude', 90, { passes: '38.72', fails: 91 }),
  coordinate('longitude', 180, { passes: -9.14, fails: '9°W' }),
] as const;
