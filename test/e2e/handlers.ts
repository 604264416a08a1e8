import { Controller, type INestApplication, type Type } from '@nestjs/common';
import { Server } from '@nestjs/microservices';
import { firstValueFrom, isObservable, toArray } from 'rxjs';

/** A parameter's decorator, with the type that TypeScript would have recorded. */
export type TypedParameter = [decorator: ParameterDecorator, type?: unknown];

/** Gives a class a handler. Decorators are listed from the top down. By default it answers with its arguments. */
export function addHandler(
  type: Type,
  key: string,
  decorators: readonly unknown[],
  parameters: readonly TypedParameter[],
  run = (...got: never[]): unknown => ({ got }),
): Type {
  const { prototype } = type;
  const descriptor = { value: (...got: never[]) => run(...got), writable: true, configurable: true };
  Object.defineProperty(prototype, key, descriptor);
  const types = parameters.map(([, each = Object]) => each);
  Reflect.defineMetadata('design:paramtypes', types, prototype, key);
  parameters.forEach(([decorator], index) => decorator(prototype, key, index));
  const stack = decorators as MethodDecorator[];
  Object.defineProperty(prototype, key, Reflect.decorate(stack, prototype, key, descriptor));
  return type;
}

export function newController(): Type {
  @Controller()
  class Api {}
  return Api;
}

/** A microservice transport with no broker behind it. */
export class Loopback extends Server {
  listen(ready: () => void) {
    ready();
  }
  close() {}
  on() {}
  unwrap(): never {
    throw new Error('There is nothing inside.');
  }

  async join(app: INestApplication, inheritAppConfig = false) {
    app.connectMicroservice({ strategy: this }, { inheritAppConfig });
    await app.startAllMicroservices();
  }

  /** Gives all that the handler answers with. */
  async call(pattern: string, payload: unknown, context = {}): Promise<unknown[]> {
    const answer = await this.getHandlerByPattern(pattern)!(payload, context);
    return isObservable(answer) ? firstValueFrom(answer.pipe(toArray())) : [answer];
  }
}
