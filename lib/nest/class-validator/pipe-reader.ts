// An old path, kept until app-pipes.ts has moved to pipes.ts.
import type { ValidationPipe } from '@nestjs/common';
import type { DtoPipe } from '../../interop/class-validator/index.js';
import { appPipe } from './pipes.js';

export const PipeReader = function (pipe: ValidationPipe) {
  return appPipe(pipe);
} as unknown as new (pipe: ValidationPipe) => DtoPipe;
