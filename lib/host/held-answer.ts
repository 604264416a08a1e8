import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';

// Why: an `authorize()` that reads an upload is asked after the parser, which is an interceptor. An interceptor
// before ours can answer by writing to the response, and only the response sees every answer. So its four writing
// methods are replaced, for that one request.
// Test: test/e2e/parsers.test.ts.

const WRITES = ['writeHead', 'flushHeaders', 'write', 'end'] as const;

/** What a parser answers to a body that it cannot take. `authorize()` would judge by a part of it. */
const UNREADABLE = [400, 413];

/** Keeps any answer back until `check` has run. Unless the request is authorized by then, sends a 403 in its place. */
export function holdAnswer(
  response: object,
  forbidden: object,
  isAuthorized: () => boolean,
  check: () => Promise<boolean>,
): void {
  const { raw = response } = response as { raw?: object };
  const node = raw as ServerResponse;
  const headers = { ...(response as ServerResponse).getHeaders() };
  const held: (() => unknown)[] = [];
  let state: 'waiting' | 'open' | 'refused' = 'waiting';

  const decide = async (status: number): Promise<void> => {
    // The app's own answer to a refusal, or to an error in its code, is the one to send.
    const isFailure = !(await check().catch(() => false)) && status >= 400;
    state = 'open';
    if (isAuthorized() || isFailure) return held.forEach((write) => write());
    refuse(node, headers, forbidden);
    state = 'refused';
  };

  for (const name of WRITES) {
    const write = node[name] as (...args: unknown[]) => unknown;
    const hold = (...args: unknown[]): unknown => {
      const status = name === 'writeHead' ? (args[0] as number) : node.statusCode;
      if (state === 'waiting' && held.length === 0 && (isAuthorized() || UNREADABLE.includes(status)))
        state = 'open';
      if (state === 'open') return write.apply(node, args);
      if (state === 'waiting' && held.push(() => write.apply(node, args)) === 1)
        decide(status).catch(() => node.destroy());
      return name === 'write' || node;
    };
    Object.assign(node, { [name]: hold });
  }
}

function refuse(node: ServerResponse, headers: OutgoingHttpHeaders, body: object): void {
  for (const name of node.getHeaderNames()) node.removeHeader(name);
  node.writeHead(403, { ...headers, 'content-type': 'application/json; charset=utf-8' });
  node.end(JSON.stringify(body));
}
