// An old path, kept until module/app.ts has moved to pipes.ts.
import type { ValidationPipeOptions } from '@nestjs/common';
import type { DtoPipe } from '../../interop/class-validator/index.js';
import { optionPipe } from './pipes.js';

export type OptionReader = DtoPipe;
export const OptionReader = function (options: ValidationPipeOptions) {
  return optionPipe(options);
} as unknown as new (options: ValidationPipeOptions) => DtoPipe;
