import { builtIn } from '../../definition/rule.js';
import { hasRecord } from './look-ups.js';

// A backslash ends the host for a browser but not for other parsers, so it is refused before the path.
const HOST = /^(?:[a-z][a-z\d+.-]*:)?\/\/(?:[^/?#@\\]*@)?([^/?#@:]+)(?::(\d*))?(?:[/?#]|$)/i;

const LAST_PORT = 65535;

export const activeUrl = builtIn({
  name: 'active_url',
  takes: [],
  gives: 'string',
  async passes(value, _params, context) {
    const [, host, port = ''] = (typeof value === 'string' && HOST.exec(value)) || [];
    return host !== undefined && Number(port) <= LAST_PORT && hasRecord(host, 'address', context);
  },
  message: 'The :attribute field needs a URL whose host exists.',
  doc: {
    summary:
      'A URL whose host has an A or AAAA record. It is async, asks the `resolver` option or the system’s name ' +
      'servers, and throws when they do not answer. The URL is not fetched, and its scheme is left to `url`.',
    example: 'url:https|active_url',
    passes: 'https://example.com',
    fails: 'https://example.invalid',
  },
});
