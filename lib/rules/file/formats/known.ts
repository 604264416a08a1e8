import { COMPOUND_FORMATS } from '../binary/compound.js';
import { OWN_SIGNATURES } from '../binary/signature.js';
import { SOUND_FORMATS } from '../binary/tracks.js';
import { ZIPPED_FORMATS } from '../binary/zip.js';
import { TEXT_FORMATS } from '../text/formats.js';
import { UNKNOWN } from './detect.js';
import { FILE_TYPE_NAMES } from './file-type-names.js';
import { namesOf, otherNames } from '../format.js';

/** Extensions that other formats have too, some of which content cannot show. Anything may be called `.dat`. */
const SHARED = new Set('bin dat db tab ts key pub dot pot crt cer csr dxf cfg env'.split(' '));

let known: ReadonlySet<string> | undefined;

/** Every extension, media type and family that some content goes by. */
export function knownNames(): ReadonlySet<string> {
  if (known) return known;
  const own = [UNKNOWN, TEXT_FORMATS, ZIPPED_FORMATS, COMPOUND_FORMATS, SOUND_FORMATS, OWN_SIGNATURES].flat();
  const found = FILE_TYPE_NAMES.trim().split(/\s+/);
  const types = [...found.filter((name) => name.includes('/')), ...own.map(({ mime }) => mime)];
  const families = types.map((type) => type.replace(/\/.*/, '/*'));
  return (known = new Set([...found, ...own.flatMap(namesOf), ...otherNames(), ...families, '*/*']));
}

/** Whether content can show that a file does not have this extension. */
export function isDetectable(extension: string): boolean {
  return knownNames().has(extension) && !SHARED.has(extension);
}
