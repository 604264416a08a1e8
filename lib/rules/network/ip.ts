import { builtIn } from '../../definition/rule.js';
import { parseUrl } from './host-name.js';

const LONGEST_ADDRESS = 45;
const MAC = /^(?:[\da-f]{2}([:-])(?:[\da-f]{2}\1){4}[\da-f]{2}|[\da-f]{4}\.[\da-f]{4}\.[\da-f]{4})$/i;

/** Four numbers up to 255 with no leading zeros. By hand, as `validator` takes ten times as long. */
function isIpv4(text: string): boolean {
  let dots = 0;
  let octet = -1;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit >= 0 && digit <= 9 && octet !== 0) octet = octet < 0 ? digit : octet * 10 + digit;
    else if (digit === -2 && octet >= 0 && dots++ < 3) octet = -1;
    else return false;
    if (octet > 255) return false;
  }
  return dots === 3 && octet >= 0;
}

/** The URL parser knows the grammar. It is shown nothing but an address's own characters, since it strips others. */
function isIpv6(text: string): boolean {
  return text.includes(':') && !/[^\da-f:.]/i.test(text) && parseUrl(`http://[${text}]`) !== undefined;
}

/** An address alone, without the interface in `fe80::1%eth0`. */
export function isIpAddress(value: unknown, version?: 4 | 6): boolean {
  if (typeof value !== 'string' || value.length > LONGEST_ADDRESS) return false;
  if (version !== 6 && isIpv4(value)) return true;
  return version !== 4 && isIpv6(value);
}

export const ip = builtIn({
  name: 'ip',
  takes: [],
  gives: 'string',
  passes: (value) => isIpAddress(value),
  message: 'The :attribute field needs an IP address.',
  jsonSchema: () => ({ anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] }),
  doc: {
    summary: 'An IPv4 or IPv6 address, with no prefix length, brackets or interface.',
    example: 'ip',
    passes: '192.0.2.1',
    fails: '192.0.2.256',
  },
});

export const ipv4 = builtIn({
  name: 'ipv4',
  takes: [],
  gives: 'string',
  passes: (value) => isIpAddress(value, 4),
  message: 'The :attribute field needs an IPv4 address.',
  jsonSchema: () => ({ format: 'ipv4' }),
  doc: {
    summary: 'An IPv4 address: four numbers with no leading zeros.',
    example: 'ipv4',
    passes: '192.0.2.1',
    fails: '192.0.02.1',
  },
});

export const ipv6 = builtIn({
  name: 'ipv6',
  takes: [],
  gives: 'string',
  passes: (value) => isIpAddress(value, 6),
  message: 'The :attribute field needs an IPv6 address.',
  jsonSchema: () => ({ format: 'ipv6' }),
  doc: { summary: 'An IPv6 address.', example: 'ipv6', passes: '2001:db8::1', fails: '192.0.2.1' },
});

export const macAddress = builtIn({
  name: 'mac_address',
  takes: [],
  gives: 'string',
  passes: (value) => typeof value === 'string' && MAC.test(value),
  message: 'The :attribute field needs a MAC address.',
  jsonSchema: () => ({ pattern: MAC.source.replaceAll('a-f', 'a-fA-F') }),
  doc: {
    summary: 'A MAC address: six pairs joined by `:` or `-`, or three groups of four joined by `.`.',
    example: 'mac_address',
    passes: '00:00:5e:00:53:01',
    fails: '00005e005301',
  },
});
