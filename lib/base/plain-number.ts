const [MINUS, DOT, ZERO] = [45, 46, 48];

/** Up to this many digits, and the power of ten that scales them, are exact in a double. */
const LONGEST = 15;

/**
 * The number in short text such as `-12.50`, or NaN for every other spelling. It is what `Number` gives, in a
 * fraction of the time that a pattern and `Number` take together.
 */
export function plainNumber(text: string, takesFraction: boolean): number {
  const { length } = text;
  if (length === 0 || length > LONGEST) return NaN;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let scale = 0;
  for (let index = start; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) {
      if (digits === 0 && scale === 0 && index > start) return NaN;
      digits = digits * 10 + (code - ZERO);
      scale *= 10;
    } else if (code === DOT && takesFraction && scale === 0 && index > start && index < length - 1) scale = 1;
    else return NaN;
  }
  const size = scale === 0 ? digits : digits / scale;
  return start === 0 ? size : size === 0 ? NaN : -size;
}
