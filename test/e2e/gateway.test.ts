import { Catch, UseFilters, type ArgumentsHost } from '@nestjs/common';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { once } from 'node:events';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { Validated, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { ADAPTERS, start } from './app.js';

class Say {
  authorize({ input }: RequestContext) {
    return input.room !== 'staff';
  }

  rules() {
    return { text: 'required|string|max:5' };
  }
}

/** Nest 11 sends an exception to a Socket.IO client only. */
@Catch(WsException)
class SendException {
  catch(exception: WsException, host: ArgumentsHost) {
    host
      .switchToWs()
      .getClient()
      .send(JSON.stringify({ event: 'exception', data: exception.getError() }));
  }
}

@WebSocketGateway()
@UseFilters(SendException)
class Chat {
  @SubscribeMessage('say')
  @ValidateRequest(Say)
  say(@MessageBody() body: unknown, @Validated('text') text: string) {
    return { event: 'said', data: { body, text } };
  }

  @ValidateRequest(Say)
  @SubscribeMessage('bare')
  bare(_client: unknown, data: unknown) {
    return { event: 'said', data };
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  let socket: WebSocket;
  beforeAll(async () => {
    const { url } = await start(adapter, {
      providers: [Chat],
      before: (app) => app.useWebSocketAdapter(new WsAdapter(app)),
    });
    socket = new WebSocket(url.replace('http', 'ws'));
    await once(socket, 'open');
  });
  afterAll(() => socket.close());

  async function ask(event: string, data?: unknown) {
    socket.send(JSON.stringify({ event, data }));
    return JSON.parse(String((await once(socket, 'message'))[0]));
  }

  it('hands the validated message to the handler', async () => {
    expect((await ask('say', { text: 'hi', x: 1 })).data).toEqual({ body: { text: 'hi' }, text: 'hi' });
    expect((await ask('bare', { text: 'hi', x: 1 })).data).toEqual({ text: 'hi' });
  });

  it('sends the errors and the refusal as a WsException', async () => {
    const errors = { text: [expect.any(String)] };
    expect(await ask('say')).toMatchObject({ event: 'exception', data: { statusCode: 422, errors } });
    expect(await ask('say', { room: 'staff' })).toEqual({ event: 'exception', data: 'Forbidden resource' });
  });
});
