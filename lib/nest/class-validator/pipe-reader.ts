import type { ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import type { ErrorBag } from '../../base/error-bag.js';
import { isRecord, type Fields } from '../../base/values.js';
import { adoptOutput, checkBoth } from '../../dto/bridge/run/check.js';
import { doubledIn, errorsIn, type PropertyError } from '../../dto/bridge/run/errors.js';
import { hasUploads, restoreUploads, Unreadable, withoutUploads } from '../../dto/bridge/run/instance.js';
import { layoutOf, treeOf } from '../../dto/bridge/layout.js';
import { isCausedByInput } from '../../dto/transformer.js';
import type { DtoReader, Read, Reading } from '../../request/rules/class-validator.js';
import { partsOfPipe, transformWith, type PipeHooks } from '../internals.js';
import { withChanges } from './changes.js';

const TYPES = { body: 'body', query: 'query', params: 'param', headers: 'param' } as const;

/** Carries a pipe's errors past its `exceptionFactory`, which is asked only if the request is refused for them. */
class Refusal {
  constructor(readonly errors: PropertyError[]) {}
}

/** What a pipe would have been given, and the files that `@Rules()` ask for. */
function sentIn({ type, value, input }: Reading): unknown {
  if (input === undefined || input.value !== value || !('sent' in input)) return value;
  if (!input.form || !isRecord(value)) return input.sent;
  const { members } = layoutOf(type);
  const files = Object.entries(value).filter(
    ([key, item]) => members.get(key)?.lines.length && hasUploads(item),
  );
  return files.length > 0 ? { ...(input.sent as Fields), ...Object.fromEntries(files) } : input.sent;
}

/** Has a real `ValidationPipe` read DTOs, and runs their `@Rules()` where it calls class-validator. */
export class PipeReader implements DtoReader {
  constructor(private readonly pipe: ValidationPipe) {}

  takesAnyValue(_type: unknown): boolean {
    return true;
  }

  read(reading: Reading): Promise<Read> {
    return this.readBy(this.pipe, reading);
  }

  /** What the pipe throws for these errors. */
  async exceptionFor(bag: ErrorBag): Promise<unknown> {
    const errors = errorsIn(bag);
    const doubled = new Map(doubledIn(errors));
    const exception = await partsOfPipe(this.pipe).exceptionFactory(errors);
    const { message } = Object(Object(exception).getResponse?.()) as Fields;
    if (Array.isArray(message))
      message.forEach((text, index) => (message[index] = doubled.get(text) ?? text));
    return exception;
  }

  protected async readBy(pipe: ValidationPipe, reading: Reading, sent = sentIn(reading)): Promise<Read> {
    const { type, input, engine } = reading;
    const { transformOptions, validate: validateAlone } = partsOfPipe(pipe);
    const value = input?.form ? withoutUploads(sent) : sent;
    // A pipe takes a query as it comes, so only a file may stand for a list of one.
    const call = { ...reading.call, form: value !== sent && reading.call.form };
    let isTransformed = false;
    let changed: unknown = sent;

    const validate: PipeHooks['validate'] = async (entity, options) => {
      const isFirst = !isTransformed;
      isTransformed = true;
      if (!treeOf(type).hasRules) return validateAlone(entity, options);
      if (value !== sent) restoreUploads(sent, entity);
      // For a list or a lone value the pipe has no instance, and still asks for the class's fields.
      const object = entity instanceof type ? entity : Object.assign(Object.create(type.prototype), entity);
      const checkers = {
        engine,
        call,
        options,
        transformOptions,
        validate: (each: object) => validateAlone(each, options),
      };
      const { errors, output } = await checkBoth(object, checkers);
      if (isFirst && isRecord(sent)) changed = withChanges(sent, object, output);
      adoptOutput(entity, output);
      return errors;
    };

    const metadata: ArgumentMetadata = {
      type: TYPES[input?.source ?? 'body'],
      metatype: type,
      data: input?.under,
    };
    try {
      const exceptionFactory = (errors: PropertyError[]): Refusal => new Refusal(errors);
      const output = await transformWith(pipe, { validate, exceptionFactory }, value, metadata);
      return { errors: [], output: output === value ? changed : output };
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw !isTransformed && isCausedByInput(error) ? new Unreadable([]) : error;
    }
  }
}
