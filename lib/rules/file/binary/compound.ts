import { viewOf, type Bytes } from '../bytes.js';
import type { Format } from '../format.js';
import { MAX_STEPS } from './boxes.js';

/** A Word, Excel or PowerPoint file with a password. Nothing outside the cipher says which of them it is. */
export const ENCRYPTED_OFFICE: Format = {
  ext: 'cfb',
  mime: 'application/encrypted',
  also: ['application/x-cfb'],
};

const XLS: Format = { ext: 'xls', mime: 'application/vnd.ms-excel' };

/** Each format, under the stream that marks it. Names are compared without case. */
const BY_STREAM = new Map<string, Format>([
  ['worddocument', { ext: 'doc', mime: 'application/msword' }],
  ['workbook', XLS],
  ['book', XLS],
  ['powerpoint document', { ext: 'ppt', mime: 'application/vnd.ms-powerpoint' }],
  ['__properties_version1.0', { ext: 'msg', mime: 'application/vnd.ms-outlook' }],
  ['visiodocument', { ext: 'vsd', mime: 'application/vnd.visio' }],
  ['quill', { ext: 'pub', mime: 'application/vnd.ms-publisher' }],
  ['encryptedpackage', ENCRYPTED_OFFICE],
]);

export const COMPOUND_FORMATS: readonly Format[] = [...BY_STREAM.values()];

const ENTRY_SIZE = 128;
/** How many sectors of the allocation table the header lists. A chain of further sectors lists the rest. */
const LISTED_IN_HEADER = 109;

/** The directory's entries. Its sectors may lie anywhere: the allocation table says which follows which. */
async function readDirectory(bytes: Bytes, header: DataView): Promise<Uint8Array[]> {
  const size = header.getUint16(30, true) === 12 ? 4096 : 512;
  const perSector = size / 4;
  const numberIn = async (sector: number, index: number): Promise<number> => {
    const found = await bytes.read((sector + 1) * size + index * 4, 4);
    return found.length === 4 ? viewOf(found).getUint32(0, true) : bytes.size;
  };
  const lists = [header.getUint32(68, true)];
  const tableSector = async (place: number): Promise<number> => {
    if (place < LISTED_IN_HEADER) return header.getUint32(76 + place * 4, true);
    const past = place - LISTED_IN_HEADER;
    const list = Math.floor(past / (perSector - 1));
    while (lists.length <= list) lists.push(await numberIn(lists[lists.length - 1], perSector - 1));
    return numberIn(lists[list], past % (perSector - 1));
  };

  const entries: Uint8Array[] = [];
  const seen = new Set<number>();
  let sector = header.getUint32(48, true);
  while ((sector + 1) * size < bytes.size && !seen.has(sector) && seen.size < MAX_STEPS) {
    seen.add(sector);
    const content = await bytes.read((sector + 1) * size, size);
    for (let at = 0; at + ENTRY_SIZE <= content.length; at += ENTRY_SIZE)
      entries.push(content.subarray(at, at + ENTRY_SIZE));
    sector = await numberIn(await tableSector(Math.floor(sector / perSector)), sector % perSector);
  }
  return entries;
}

/** The entries right under the root. A workbook that is embedded in a letter lies deeper. */
function topEntries(entries: readonly Uint8Array[]): Uint8Array[] {
  const linkOf = (id: number, at: number): number => viewOf(entries[id]).getUint32(at, true);
  // A set visits what is added while it is iterated, and a loop of links only once.
  const ids = new Set(entries.length > 0 ? [linkOf(0, 76)] : []);
  for (const id of ids) if (id < entries.length) ids.add(linkOf(id, 68)).add(linkOf(id, 72));
  return entries.filter((_, id) => id > 0 && ids.has(id));
}

/** To file-type, the older Office formats and a Windows installer are all the same container. */
export async function compoundFormat(bytes: Bytes, head: Uint8Array): Promise<Format | undefined> {
  if (head.length < 512) return undefined;
  const entries = await readDirectory(bytes, viewOf(head));
  const top = topEntries(entries);
  const decoder = new TextDecoder('utf-16le');
  // Some writers leave the links out. An embedded document's entries then come after those of its holder.
  return (top.length > 0 ? top : entries)
    .map((entry) => BY_STREAM.get(decoder.decode(entry.subarray(0, 64)).split('\0')[0].toLowerCase()))
    .find((format) => format !== undefined);
}
