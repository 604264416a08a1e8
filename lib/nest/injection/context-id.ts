import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';
import { isStandIn } from '../../request/rules/stand-in.js';

const subjects = new WeakMap<object, object>();
const given = new WeakMap<object, ContextId>();

/** Says in which context Nest has built the guards of a message, so that our classes share their providers. */
export function injectWithin(request: object, id: ContextId): void {
  given.set(request, id);
}

/** Says what `REQUEST` stands for in a request, where that is not the request itself. */
export function injectAsRequest(request: object, subject: object): void {
  subjects.set(request, subject);
}

/** Nest's context for each request of one app: the controller's own if that has one. */
export class ContextIds {
  readonly #known = new WeakMap<object, ContextId>();

  of(any: unknown, ref: ModuleRef): ContextId {
    const request = Object(any) as object;
    const subject = subjects.get(request) ?? request;
    let id = given.get(request) ?? this.#known.get(subject);
    if (id !== undefined) return id;
    // A stand-in belongs to no tenant, so it must not build the durable providers of one.
    id = isStandIn(subject)
      ? ContextIdFactory.create()
      : ContextIdFactory.getByRequest(subject, ['raw', 'req']);
    this.#known.set(subject, id);
    // For a durable controller Nest has registered only the payload, where our classes need the request.
    ref.registerRequestByContextId(id.payload ? Object.assign(subject, id.payload) : subject, id);
    return id;
  }
}
