import { charsOf, readTail, viewOf, WINDOW, type Bytes } from './bytes.js';
import type { Format } from './formats.js';

/** A format, and the name of the entry by which it is known. */
type Marked = Format & { readonly entry: string };

const OPEN_XML = 'application/vnd.openxmlformats-officedocument';

const ZIPPED: readonly Marked[] = [
  { entry: 'word/document.xml', ext: 'docx', mime: `${OPEN_XML}.wordprocessingml.document` },
  { entry: 'xl/workbook.xml', ext: 'xlsx', mime: `${OPEN_XML}.spreadsheetml.sheet` },
  { entry: 'ppt/presentation.xml', ext: 'pptx', mime: `${OPEN_XML}.presentationml.presentation` },
];

const COMPOUND: readonly Marked[] = [
  { entry: 'WordDocument', ext: 'doc', mime: 'application/msword' },
  { entry: 'Workbook', ext: 'xls', mime: 'application/vnd.ms-excel' },
  { entry: 'PowerPoint Document', ext: 'ppt', mime: 'application/vnd.ms-powerpoint' },
  { entry: '__properties_version1.0', ext: 'msg', mime: 'application/vnd.ms-outlook' },
];

export const OFFICE_FORMATS: readonly Format[] = [...ZIPPED, ...COMPOUND];

/** An embedded document's entries come after those of the document that holds it. */
function firstListed(formats: readonly Marked[], directory: string): Format | undefined {
  const position = ({ entry }: Marked): number => directory.indexOf(entry);
  return formats.filter((format) => position(format) >= 0).sort((a, b) => position(a) - position(b))[0];
}

/** Some writers put the entry that file-type goes by last, far past the head. The tail lists every entry. */
export async function zippedOfficeFormat(bytes: Bytes): Promise<Format | undefined> {
  const tail = await readTail(bytes);
  const chars = charsOf(tail);
  const end = chars.lastIndexOf('PK\x05\x06');
  if (end < 0 || end + 16 > tail.length) return undefined;
  const directory = chars.slice(Math.max(0, end - viewOf(tail).getUint32(end + 12, true)), end);
  const plain = directory.includes('[Content_Types].xml') && !directory.includes('vbaProject.bin');
  return plain ? firstListed(ZIPPED, directory) : undefined;
}

/** To file-type, the older Office formats and a Windows installer are all the same container. */
export async function compoundOfficeFormat(bytes: Bytes, head: Uint8Array): Promise<Format | undefined> {
  if (head.length < 512) return undefined;
  const header = viewOf(head);
  const sectorSize = header.getUint16(30, true) === 12 ? 4096 : 512;
  const directory = await bytes.read((header.getUint32(48, true) + 1) * sectorSize, WINDOW);
  return firstListed(COMPOUND, new TextDecoder('utf-16le').decode(directory));
}
