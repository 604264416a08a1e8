import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { isRecord, type Fields } from '../../base/values.js';
import { treeOf } from '../../dto/bridge/layout.js';
import type { Class } from '../../dto/metadata.js';
import { classValidator } from '../../lazy/peers.cjs';
import { withoutUndefined, type Read, type Reading } from '../../request/rules/class-validator.js';
import { PipeReader } from './pipe-reader.js';

/**
 * The reader of the module's `classValidator` option. A DTO with only `@Rules()` keeps what it promises without
 * the option: it is an instance, with no field that was not sent or has no rules.
 */
export class OptionReader extends PipeReader {
  readonly #pipes = new Map<string, ValidationPipe>();

  constructor(private readonly options: ValidationPipeOptions) {
    if (!isRecord(options) || options instanceof ValidationPipe)
      throw new RuleDefinitionError(
        'classValidator takes the options of ValidationPipe, as in { whitelist: true }.',
      );
    // The pipe would end the process for a missing package.
    if (!options.validatorPackage) classValidator();
    super(new ValidationPipe(options));
  }

  override takesAnyValue(type: Class): boolean {
    return treeOf(type).isShared;
  }

  override async read(reading: Reading): Promise<Read> {
    if (treeOf(reading.type).isShared) {
      if (reading.unknown === undefined || reading.unknown === 'keep') return super.read(reading);
      return this.readBy(this.pipeFor(reading.unknown, this.options.transform), reading);
    }
    const read = await this.readBy(this.pipeFor(reading.unknown, true), reading, reading.value);
    return isRecord(read.output) ? { ...read, output: withoutUndefined(read.output as Fields) } : read;
  }

  /** `unknown` can make the options stricter, but never looser. */
  private pipeFor(unknown: Reading['unknown'], transform: boolean | undefined): ValidationPipe {
    const key = `${unknown} ${transform}`;
    const { whitelist, forbidNonWhitelisted } = this.options;
    const pipe =
      this.#pipes.get(key) ??
      new ValidationPipe({
        ...this.options,
        transform,
        whitelist: whitelist || unknown !== 'keep',
        forbidNonWhitelisted: (whitelist && forbidNonWhitelisted) || unknown === 'reject',
      });
    this.#pipes.set(key, pipe);
    return pipe;
  }
}
