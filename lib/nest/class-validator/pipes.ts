import type { ValidationPipe, ValidationPipeOptions } from '@nestjs/common';
import type { DtoPipe } from '../../interop/class-validator/index.js';
import { OptionReader } from './option.js';
import { PipeReader } from './pipe-reader.js';

/** An app's own `ValidationPipe`, as a way to read DTOs. */
export function appPipe(pipe: ValidationPipe): DtoPipe {
  return new PipeReader(pipe);
}

/** The pipe of the module's `classValidator` option. */
export function optionPipe(options: ValidationPipeOptions): DtoPipe {
  return new OptionReader(options);
}
