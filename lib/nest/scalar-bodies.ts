import type { HttpAdapterHost } from '@nestjs/core';

import { HTTP_PATH } from './metadata-keys.js';

/** Marks a handler whose body meets rules. */
export const CHECKS_BODY = Symbol.for('nestjs-rulebase.checks-body');

interface Layer {
  readonly route?: { readonly stack: readonly { readonly method?: string; readonly handle: object }[] };
  match(path: string): boolean;
}

interface ExpressRequest {
  readonly app: { readonly router?: { readonly stack: readonly Layer[] } };
  readonly method: string;
  readonly path: string;
  body?: unknown;
}

/** Nest copies a handler's metadata to the function that it gives Express. */
function isForValidatedRoute({ app, method, path }: ExpressRequest): boolean {
  const handles = (app.router?.stack ?? [])
    .filter((layer) => layer.route && layer.match(path))
    .flatMap((layer) => layer.route?.stack ?? [])
    .filter(
      (each) =>
        (each.method ?? method).toUpperCase() === method && Reflect.hasMetadata(HTTP_PATH, each.handle),
    );
  return handles.length > 0 && Reflect.getMetadata(CHECKS_BODY, handles[0].handle) === true;
}

function recover(
  error: unknown,
  request: ExpressRequest,
  _response: unknown,
  next: (error?: unknown) => void,
): void {
  const { type, body } = Object(error) as { type?: unknown; body?: unknown };
  try {
    if (type !== 'entity.parse.failed' || !isForValidatedRoute(request)) return next(error);
    const value: unknown = JSON.parse(body as string);
    if (typeof value === 'object' && value !== null) return next(error);
    request.body = value;
  } catch {
    return next(error);
  }
  next();
}

/**
 * Express's JSON parser answers 400 to `null`, `5` or `"text"`, which are JSON. On a validated route they
 * go on to the rules, as they do on Fastify, so that the answer names the fields.
 */
export function admitScalarBodies({ httpAdapter }: HttpAdapterHost): void {
  if (httpAdapter?.getType() === 'express') httpAdapter.use(recover);
}
