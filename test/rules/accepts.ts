import { compile } from '../../lib/validator/compile.js';
import type { CompileOptions } from '../../lib/validator/options.js';

export function accepts(rules: string, value: unknown, options?: CompileOptions): boolean {
  return compile({ value: rules }, options).validateSync({ value }).valid;
}
