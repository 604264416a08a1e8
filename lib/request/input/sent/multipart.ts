import { asUtf8, charsetOf, decode, MAX_KEPT, PIECE_SIZE, sentText, type Octets, type Pair } from './text.js';

// This keeps what the parsers let go of, which is the bytes of the text fields and of the names. It stores no
// file and gives no verdict: what it makes of them counts only where the app's parser agrees.

/** Busboy refuses a part whose headers are longer. */
const MAX_HEAD = 16 * 1024;

/** RFC 2046 allows 70 characters. Node's search takes linear time up to 250. */
const MAX_DELIMITER = 200;

const DISPOSITION = /\r\ncontent-disposition:(.*)/i;
const TYPE = /\r\ncontent-type:(.*)/i;
const OF_A_FILE = /\r\ncontent-(?:disposition:.*;[ \t]*filename\*?=|type:[ \t]*application\/octet-stream)/i;
const NAME = /;\s*name=(?:"((?:[^"\\]|\\.)*)"|([^;\s]+))/i;
const FILE_NAME = /;\s*filename=(?:"((?:[^"\\]|\\.)*)"|([^;\s]+))/i;

function parameterOf(head: Octets, parameter: RegExp): Octets | undefined {
  const [, quoted, bare] = parameter.exec(DISPOSITION.exec(head)?.[1] ?? '') ?? [];
  return quoted?.replace(/\\(["\\])/g, '$1') ?? bare;
}

/** Browsers escape these three characters of a name, and no others. */
export function unescapeName(name: string): string {
  return name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

/** Follows a multipart body as it comes in. */
export class TextParts {
  readonly #parts: { head?: Octets; content: Octets; isFile: boolean }[] = [];
  readonly #delimiter: Buffer;
  /** What may turn out to be the start of a delimiter. The first one has no line break of its own. */
  #rest: Buffer = Buffer.from('\r\n');
  #size = 0;

  constructor(private readonly contentType: string) {
    const [, quoted, bare] = /;\s*boundary=(?:"([^"]*)"|([^;\s]*))/i.exec(contentType) ?? [];
    this.#delimiter = Buffer.from(`\r\n--${quoted ?? bare}`, 'latin1');
  }

  /** Gives `false` for a form that is too long to keep, or that no client would write. */
  write(chunk: Buffer): boolean {
    const { length } = this.#delimiter;
    if (length > MAX_DELIMITER) return false;
    const bytes = this.#rest.length === 0 ? chunk : Buffer.concat([this.#rest, chunk]);
    let from = 0;
    for (let at; (at = bytes.indexOf(this.#delimiter, from)) >= 0; from = at + length) {
      if (!this.take(bytes, from, at)) return false;
      if (this.#parts.length > 0 && !DISPOSITION.test(this.#parts.at(-1)?.head ?? '')) return false;
      this.#parts.push({ head: undefined, content: '', isFile: false });
      this.#size += 2 * PIECE_SIZE;
    }
    // Most chunks end with nothing that could start a delimiter, and the next one then need not be copied.
    const start = bytes.indexOf('\r', Math.max(from, bytes.length - length + 1));
    this.#rest = bytes.subarray(start < 0 ? bytes.length : start);
    return this.take(bytes, from, bytes.length - this.#rest.length);
  }

  private take(bytes: Buffer, from: number, to: number): boolean {
    const part = this.#parts.at(-1);
    if (part === undefined || part.isFile || from === to) return true;
    const known = part.content.length;
    part.content += bytes.toString('latin1', from, to);
    const end = part.head === undefined ? part.content.indexOf('\r\n\r\n', known - 3) : -1;
    if (end >= 0) {
      // A slice would keep a file's first bytes alive.
      part.head = Buffer.from(part.content.slice(0, end), 'latin1').toString('latin1');
      part.isFile = OF_A_FILE.test(part.head);
      part.content = part.isFile ? '' : part.content.slice(end + 4);
    }
    this.#size += PIECE_SIZE + (part.isFile ? end : to - from);
    return this.#size <= MAX_KEPT && (part.head ?? part.content).length <= MAX_HEAD;
  }

  /** The text fields, and the files' names without their folders, under what they look like as UTF-8. */
  read(): { parts: Pair[]; fileNames: Map<string, Octets> } {
    const parts: Pair[] = [];
    const fileNames = new Map<string, Octets>();
    // Some clients name one charset for the whole form.
    const shared = charsetOf(this.contentType);
    for (const { head = '', content, isFile } of this.#parts) {
      const name = isFile ? parameterOf(head, FILE_NAME)?.split(/[/\\]/).pop() : parameterOf(head, NAME);
      if (!name) continue;
      if (isFile) fileNames.set(asUtf8(name), name);
      else {
        const own = charsetOf(TYPE.exec(head)?.[1] ?? '');
        const text = decode(content, own) ?? (own ? undefined : decode(content, shared));
        const octets = unescapeName(name);
        parts.push({ name: sentText(name, octets, decode(octets)), value: sentText(content, content, text) });
      }
    }
    return { parts, fileNames };
  }
}
