// A load generator on bare sockets. An HTTP client would cost more than the server that it measures.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

const CONNECTIONS = 16;
const STALL_MILLISECONDS = 10_000;

export function requestOf(body: object): Buffer {
  const json = JSON.stringify(body);
  const head = ['POST / HTTP/1.1', 'Host: localhost', 'Content-Type: application/json'];
  return Buffer.from([...head, `Content-Length: ${Buffer.byteLength(json)}`, '', json].join('\r\n'));
}

/** Sends one request after another until `next` has none. Every response must be a 201. */
function converse(socket: Socket, next: () => Buffer | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    let response = '';
    const send = (): void => {
      const request = next();
      response = '';
      if (request) socket.write(request);
      else resolve();
    };
    socket.setEncoding('latin1').setTimeout(STALL_MILLISECONDS);
    socket.on('error', reject).on('timeout', () => reject(new Error('The server stalled.')));
    socket.on('close', () => reject(new Error('The server closed the connection.')));
    socket.on('data', (chunk) => {
      response += chunk;
      // Every body is one flat JSON object.
      if (!response.endsWith('}')) return;
      if (response.startsWith('HTTP/1.1 201')) send();
      else reject(new Error(`The server answered ${response}`));
    });
    send();
  });
}

/** Keeps the server on this loopback port busy for a while, and gives the number of requests. */
export async function load(port: number, requests: readonly Buffer[], milliseconds: number): Promise<number> {
  const sockets = Array.from({ length: CONNECTIONS }, () =>
    connect({ port, host: '127.0.0.1', noDelay: true }),
  );
  try {
    await Promise.all(sockets.map((socket) => once(socket, 'connect')));
    const start = performance.now();
    let sent = 0;
    const next = (): Buffer | undefined =>
      performance.now() - start < milliseconds ? requests[sent++ % requests.length] : undefined;
    await Promise.all(sockets.map((socket) => converse(socket, next)));
    return sent;
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}
