import { createParamDecorator, type ExecutionContext, type PipeTransform, type Type } from '@nestjs/common';
import { READS } from '../metadata/parameters.js';
import { closeClass } from '../run/enhancers.js';
import { resultIn } from '../run/outcome.js';

type Pipe = PipeTransform | Type<PipeTransform>;

/** A field of the output, by its key or else by a dotted path. */
function fieldOf(data: unknown, field: unknown): unknown {
  if (typeof field !== 'string' || field === '') return data;
  const own = (value: unknown, key: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key)
      ? Reflect.get(value, key)
      : undefined;
  const direct = own(data, field);
  return direct !== undefined || !field.includes('.') ? direct : field.split('.').reduce(own, data);
}

function decoratorOf(
  reads: 'data' | 'result',
  factory: (field: unknown, context: ExecutionContext) => unknown,
): (...args: unknown[]) => ParameterDecorator {
  const needsModule: ParameterDecorator = (target) => closeClass(target.constructor);
  return createParamDecorator(Object.assign(factory, { [READS]: reads }), [needsModule]);
}

/**
 * The validated output, or one field of it. With several sources, it holds the fields of all of them.
 *
 * @example
 * create(@Validated() post: Infer<StorePost>, @Validated('title') title: string) {}
 */
export const Validated: (field?: string | Pipe, ...pipes: Pipe[]) => ParameterDecorator = decoratorOf(
  'data',
  (field, context) => fieldOf(resultIn(context).data, field),
);

/**
 * The result of a handler that has `onFail: 'continue'`.
 *
 * @example
 * submit(@ValidationResult() result: Result<Infer<SignUp>>) { if (!result.valid) return form(result.errors); }
 */
export const ValidationResult: () => ParameterDecorator = decoratorOf('result', (_field, context) =>
  resultIn(context),
);
