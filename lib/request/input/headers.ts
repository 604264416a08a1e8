import type { Fields } from '../../base/values.js';
import { preferUtf8 } from './sent/text.js';

/** Node reads a header as Latin-1, which is what `fetch` sends. Most other clients send UTF-8. */
export function decodeHeaders(headers: Fields): Fields {
  const decoded = { ...headers };
  for (const name in decoded)
    if (typeof decoded[name] === 'string') decoded[name] = preferUtf8(decoded[name]);
  return decoded;
}

/** Node lower-cases the names of headers. Rules may spell them otherwise, as fields and in their parameters. */
export function headersFor(headers: Fields, fields: readonly string[] = []): Fields {
  const spelled = { ...headers };
  const folded = (key: string | symbol): string =>
    typeof key === 'string' && !Object.hasOwn(spelled, key) && Object.hasOwn(spelled, key.toLowerCase())
      ? key.toLowerCase()
      : (key as string);
  // Another library lists the keys, so those of the fields must really be there.
  for (const name of fields) if (folded(name) !== name) spelled[name] = spelled[folded(name)];
  return new Proxy(spelled, {
    get: (target, key) => target[folded(key)],
    has: (target, key) => folded(key) in target,
    getOwnPropertyDescriptor: (target, key) => Object.getOwnPropertyDescriptor(target, folded(key)),
  });
}
