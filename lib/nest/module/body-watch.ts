import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { watchApp } from '../../request/input/sent/watch.js';

/** Follows the bytes of this app's request bodies. */
@Injectable()
export class BodyWatch implements OnModuleInit {
  constructor(@Inject(HttpAdapterHost) private readonly host: HttpAdapterHost) {}

  onModuleInit(): void {
    const adapter = this.host.httpAdapter;
    if (adapter) watchApp(adapter.getInstance(), adapter.getHttpServer());
  }
}
