import { charsOf, readTail, viewOf, WINDOW, type Bytes } from '../bytes.js';
import type { Format } from '../format.js';

const OPEN_XML = 'application/vnd.openxmlformats-officedocument';
const MICROSOFT = 'application/vnd.ms-';

/** A format, the entry by which it is known, and what it is called when it has macros. */
interface Marked {
  readonly entry: RegExp;
  readonly format: Format;
  readonly withMacros?: Format;
}

const OFFICE: readonly Marked[] = [
  {
    entry: /^word\/document\d*\.xml$/,
    format: { ext: 'docx', mime: `${OPEN_XML}.wordprocessingml.document` },
    withMacros: { ext: 'docm', mime: `${MICROSOFT}word.document.macroenabled.12` },
  },
  {
    entry: /^xl\/workbook\d*\.xml$/,
    format: { ext: 'xlsx', mime: `${OPEN_XML}.spreadsheetml.sheet` },
    withMacros: { ext: 'xlsm', mime: `${MICROSOFT}excel.sheet.macroenabled.12` },
  },
  {
    entry: /^ppt\/presentation\d*\.xml$/,
    format: { ext: 'pptx', mime: `${OPEN_XML}.presentationml.presentation` },
    withMacros: { ext: 'pptm', mime: `${MICROSOFT}powerpoint.presentation.macroenabled.12` },
  },
  {
    entry: /^xl\/workbook\.bin$/,
    format: { ext: 'xlsb', mime: `${MICROSOFT}excel.sheet.binary.macroenabled.12` },
  },
];

/** Formats that an ordinary archive could be by chance, and which therefore stay `zip` too. */
const ARCHIVES: readonly Marked[] = [
  { entry: /\.kml$/, format: { ext: 'kmz', mime: 'application/vnd.google-earth.kmz' } },
  // Apple's three programs write the same entries.
  ...['pages', 'numbers', 'keynote'].map((program) => ({
    entry: /^index\/document\.iwa$/,
    format: { ext: program === 'keynote' ? 'key' : program, mime: `application/vnd.apple.${program}` },
  })),
];

export const ZIPPED_FORMATS: readonly Format[] = [...OFFICE, ...ARCHIVES].map(({ format }) => format);

/** Room for the entries of a presentation with thousands of slides and pictures. */
const MAX_DIRECTORY = 16 * WINDOW;

/** The names of an archive's entries in lower case, from the directory at its end. */
async function entryNames(bytes: Bytes): Promise<string[]> {
  const tail = await readTail(bytes);
  const end = charsOf(tail).lastIndexOf('PK\x05\x06');
  if (end < 0 || end + 20 > tail.length) return [];
  // A ZIP64 archive may leave the directory's length out here, and has two more records before this one.
  const length = Math.min(viewOf(tail).getUint32(end + 12, true) + 128, MAX_DIRECTORY);
  const stop = bytes.size - tail.length + end;
  const directory = await bytes.read(Math.max(0, stop - length), Math.min(length, stop));
  const chars = charsOf(directory);
  const names: string[] = [];
  for (let at = chars.indexOf('PK\x01\x02'); at >= 0 && at + 46 < chars.length;) {
    const after = at + 46 + viewOf(directory).getUint16(at + 28, true);
    names.push(
      chars
        .slice(at + 46, after)
        .toLowerCase()
        .replaceAll('\\', '/'),
    );
    at = chars.indexOf('PK\x01\x02', after);
  }
  return names;
}

/** Some writers put the entry that file-type goes by last, far past the head. The directory lists every entry. */
export async function zippedFormats(zip: Format, bytes: Bytes): Promise<Format[]> {
  const names = await entryNames(bytes);
  const isListed = ({ entry }: Marked): boolean => names.some((name) => entry.test(name));
  const office = names.includes('[content_types].xml') ? OFFICE.find(isListed) : undefined;
  if (!office) return [zip, ...ARCHIVES.filter(isListed).map(({ format }) => format)];
  return [(names.some((name) => name.endsWith('vbaproject.bin')) && office.withMacros) || office.format];
}
