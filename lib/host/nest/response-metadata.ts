import { RequestMethod } from '@nestjs/common';
import {
  ARG_CODES,
  argsHolderOf,
  HTTP_CODE,
  HTTP_METHOD,
  HTTP_REDIRECT,
  HTTP_RENDER,
  ROUTE_ARGS,
  type Class,
} from './metadata.js';

// Why: no API tells what Nest's decorators say of how a route answers.
// Test: test/e2e/responses/boot.test.ts.

const SSE = '__sse__';
const PASSTHROUGH = '__responsePassthrough__';

/** The status that Nest sets before the handler runs. */
export function successStatusOf(callback: object): number {
  const isPost = Reflect.getMetadata(HTTP_METHOD, callback) === RequestMethod.POST;
  return Reflect.getMetadata(HTTP_CODE, callback) ?? (isPost ? 201 : 200);
}

export function sendsEvents(callback: object): boolean {
  return Reflect.getMetadata(SSE, callback) === true;
}

/** The decorator by which a route's returned value is no body. */
export function bodilessBy(callback: object): string | undefined {
  if (Reflect.hasMetadata(HTTP_RENDER, callback)) return '@Render()';
  return Reflect.hasMetadata(HTTP_REDIRECT, callback) ? '@Redirect()' : undefined;
}

/** How a handler takes `@Res()` or `@Next()`, if it does. Without `passthrough` it must answer by itself. */
export function responseUseOf(type: Class, key: string): 'answers' | 'passthrough' | undefined {
  const holder = argsHolderOf(type, key);
  const ids = Object.keys(Reflect.getMetadata(ROUTE_ARGS, holder, key) ?? {});
  if (!ids.some((id) => ARG_CODES[id.split(':')[0]] === 'response')) return undefined;
  return Reflect.getMetadata(PASSTHROUGH, holder, key) ? 'passthrough' : 'answers';
}
