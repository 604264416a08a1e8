import {
  asUtf8,
  charsetOf,
  decode,
  plainText,
  sentText,
  type Octets,
  type Pair,
  type SentText,
} from './text.js';

// This is no second parser: it stores no file and gives no verdict. It keeps what the parsers let go of, which is
// the bytes of the text fields and their names. What it makes of them counts only where the parser agrees.

/** Busboy refuses a part whose headers are longer. */
const MAX_HEAD = 16 * 1024;

/** What a part takes with nothing in it. */
const PART_SIZE = 64;

interface Part {
  head?: Octets;
  content: Octets;
  isSkipped: boolean;
}

function headerOf(head: Octets, name: 'disposition' | 'type'): string {
  return new RegExp(`\r\ncontent-${name}:(.*)`, 'i').exec(head)?.[1] ?? '';
}

function isFile(head: Octets): boolean {
  return (
    /;\s*filename\*?=/i.test(headerOf(head, 'disposition')) ||
    /^\s*application\/octet-stream/i.test(headerOf(head, 'type'))
  );
}

/** Browsers escape these three characters of a name, and no others. */
export function unescapeName(name: string): string {
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

function parameterOf(head: Octets, name: 'name' | 'filename'): Octets | undefined {
  const pattern = new RegExp(String.raw`;\s*${name}=(?:"((?:[^"\\]|\\.)*)"|([^;\s]+))`, 'i');
  const [, quoted, bare] = pattern.exec(headerOf(head, 'disposition')) ?? [];
  return quoted?.replace(/\\(["\\])/g, '$1') ?? bare;
}

function nameOf(head: Octets): SentText | undefined {
  const written = parameterOf(head, 'name');
  if (!written) return undefined;
  if (!/[^ -$&-~]/.test(written)) return plainText(written);
  const octets = unescapeName(written);
  return sentText(octets, decode(octets, undefined), written, decode(written, undefined) ?? written);
}

/** Follows a multipart body as it comes in. */
export class TextParts {
  /** How many bytes it holds. */
  size = 0;
  readonly #parts: Part[] = [];
  readonly #delimiter: string;
  /** What may turn out to be the start of a delimiter. The first one has no line break of its own. */
  #rest: Octets = '\r\n';

  constructor(private readonly contentType: string) {
    const [, quoted, bare] = /;\s*boundary=(?:"([^"]*)"|([^;\s]*))/i.exec(contentType) ?? [];
    this.#delimiter = `\r\n--${quoted ?? bare}`;
  }

  write(chunk: Buffer): void {
    const pieces = (this.#rest + chunk.toString('latin1')).split(this.#delimiter);
    const last = pieces.pop() as Octets;
    for (const piece of pieces) {
      this.take(piece);
      this.#parts.push({ content: '', isSkipped: false });
      this.size += PART_SIZE;
    }
    const sure = Math.max(0, last.length - this.#delimiter.length + 1);
    this.take(last.slice(0, sure));
    this.#rest = last.slice(sure);
  }

  private take(piece: Octets): void {
    const part = this.#parts.at(-1);
    if (part === undefined || part.isSkipped) return;
    const before = part.content.length;
    part.content += piece;
    if (part.head === undefined) {
      const end = part.content.indexOf('\r\n\r\n', before - 3);
      // A slice would keep its whole chunk alive.
      if (end >= 0) part.head = Buffer.from(part.content.slice(0, end), 'latin1').toString('latin1');
      part.isSkipped = part.head === undefined ? part.content.length > MAX_HEAD : isFile(part.head);
      if (part.isSkipped || end >= 0) part.content = part.isSkipped ? '' : part.content.slice(end + 4);
      this.size += part.head?.length ?? 0;
    }
    this.size += part.content.length - before;
  }

  /** The files' names without their folders, under what they look like as UTF-8. */
  fileNames(): Map<string, Octets> {
    const names = this.#parts.flatMap(
      ({ head = '' }) => parameterOf(head, 'filename')?.split(/[/\\]/).pop() ?? [],
    );
    return new Map(names.map((name) => [asUtf8(name), name]));
  }

  pairs(): Pair[] {
    return this.#parts.flatMap(({ head, content, isSkipped }) => {
      const name = head === undefined || isSkipped ? undefined : nameOf(head);
      if (head === undefined || name === undefined) return [];
      const own = charsetOf(headerOf(head, 'type'));
      // Some clients name one charset for the whole form.
      const text = decode(content, own) ?? (own ? undefined : decode(content, charsetOf(this.contentType)));
      // Multer has no value at all for a part in a charset that it does not know.
      return { name, value: sentText(content, text, undefined) };
    });
  }
}
