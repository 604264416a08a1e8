import { RuleDefinitionError } from '../../base/definition-error.js';
import { isUpload } from '../../base/upload.js';
import { isContainer } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import { WINDOW, withBytes, type Bytes } from './bytes.js';
import { formatsOf } from './formats/detect.js';
import { wideEncodingOf } from './text/decoding.js';

interface Encoding {
  readonly written: string;
  /** `ascii`, or a label that `TextDecoder` knows. */
  readonly label: string;
  readonly onFile: boolean;
}

/** PHP's names that the Encoding Standard lacks or reads otherwise: to it, ASCII is Windows-1252. */
const LABELS = new Map([
  ['us-ascii', 'ascii'],
  ['7bit', 'ascii'],
  ['8bit', 'latin1'],
  ['cp932', 'sjis'],
  ['sjis-win', 'sjis'],
  ['cp936', 'gbk'],
  ['euc-cn', 'gbk'],
  ['big-5', 'big5'],
  ['cp950', 'big5'],
  ['uhc', 'euc-kr'],
]);

const FILE_RULES = ['file', 'image', 'mimes', 'mimetypes', 'extensions', 'dimensions'];

/** Takes a content piece by piece, then nothing for its end, and says each time whether it is valid so far. */
function checker(label: string): (piece?: Uint8Array) => boolean {
  if (label === 'ascii') return (piece) => !piece?.some((byte) => byte > 0x7f);
  const decoder = new TextDecoder(label, { fatal: true });
  return (piece) => {
    try {
      decoder.decode(piece, { stream: piece !== undefined });
      return true;
    } catch {
      return false;
    }
  };
}

function textIsValid(text: string, label: string): boolean {
  if (/\p{Surrogate}/u.test(text)) return false;
  if (label.startsWith('utf')) return true;
  // As in Laravel, the question is whether the bytes that carried the text are valid in the encoding.
  const accepts = checker(label);
  return accepts(new TextEncoder().encode(text)) && accepts();
}

/** Every text in a value, keys included. */
function valueIsValid(value: unknown, label: string): boolean {
  // A set visits what is added while it is iterated, and each container only once.
  const pending = new Set([value]);
  for (const item of pending) {
    if (typeof item === 'string' ? !textIsValid(item, label) : isUpload(item)) return false;
    if (Array.isArray(item)) item.forEach((inner) => pending.add(inner));
    else if (isContainer(item)) Object.entries(item).forEach(([key, inner]) => pending.add(key).add(inner));
  }
  return true;
}

/** One bad byte anywhere breaks an import, so this is the one rule that reads a whole file. */
async function bytesAreValid(bytes: Bytes, label: string): Promise<boolean> {
  const accepts = checker(
    label === 'utf-16' ? (wideEncodingOf(await bytes.read(0, 4)) ?? 'utf-16be') : label,
  );
  for (let at = 0; at < bytes.size; at += WINDOW) {
    if (!accepts(await bytes.read(at, WINDOW))) return false;
  }
  return accepts();
}

async function fileIsValid(file: object, label: string, context: RuleContext): Promise<boolean> {
  await formatsOf(file, context);
  return (await withBytes(file, (bytes) => bytesAreValid(bytes, label))) === true;
}

export const encodingRule = builtIn({
  name: 'encoding',
  takes: ['text'],
  parse([param], field): Encoding {
    const written = param.trim();
    const label = LABELS.get(written.toLowerCase()) ?? written.toLowerCase();
    try {
      checker(label);
    } catch {
      throw new RuleDefinitionError(`"${written}" is no known encoding. Try utf-8, ascii or windows-1252.`);
    }
    return { written, label, onFile: FILE_RULES.some((rule) => field.has(rule)) };
  },
  isAsync: ({ onFile }) => onFile,
  passes: (value, { label }, context) =>
    isUpload(value) ? fileIsValid(value, label, context) : valueIsValid(value, label),
  placeholders: ({ written }) => ({ encoding: written }),
  message: 'The :attribute field needs to be valid :encoding.',
  doc: {
    summary: 'A text, or the whole of a file, that is valid in the character encoding.',
    example: 'encoding:ascii',
    passes: 'cafe',
    fails: 'café',
  },
});
