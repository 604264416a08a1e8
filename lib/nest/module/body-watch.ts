import type { EventEmitter } from 'node:events';
import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { watchBodies, watchBody } from '../../request/input/sent/watch.js';

/** Follows the bytes of request bodies for as long as the app runs. */
@Injectable()
export class BodyWatch implements OnModuleInit, OnApplicationShutdown {
  #stop: (() => void) | undefined;

  constructor(@Inject(HttpAdapterHost) private readonly host: HttpAdapterHost) {}

  onModuleInit(): void {
    if (!this.host.httpAdapter) return;
    this.#stop ??= watchBodies();
    // An HTTP/2 server announces its requests only to its own listeners.
    const server = this.host.httpAdapter.getHttpServer() as EventEmitter | undefined;
    if (server && 'updateSettings' in server) server.prependListener('request', watchBody);
  }

  onApplicationShutdown(): void {
    this.#stop?.();
  }
}
