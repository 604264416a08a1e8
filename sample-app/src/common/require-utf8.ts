import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { BadRequestException } from '@nestjs/common';

function percentDecoded(body: Buffer): Buffer {
  const toByte = (_escape: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(body.toString('latin1').replace(/%([\da-f]{2})/gi, toByte), 'latin1');
}

/**
 * A `verify` hook for Express's body parsers. They garble text in a legacy code page without a word, and
 * by the time a rule sees the value, the bytes are gone.
 */
export function requireUtf8(
  request: IncomingMessage,
  _response: unknown,
  body: Buffer,
  charset: string,
): void {
  if (charset !== 'utf-8') return;
  const isForm = /urlencoded/i.test(request.headers['content-type'] ?? '');
  // ASCII in UTF-16 is valid UTF-8 too, but for a NUL beside each letter.
  if (!body.includes(0) && isUtf8(isForm ? percentDecoded(body) : body)) return;
  throw new BadRequestException(
    'The body is not UTF-8. Save it as UTF-8, or name its charset in Content-Type.',
  );
}
