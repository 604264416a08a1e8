import { charsOf, type Bytes } from '../bytes.js';
import type { Format } from '../format.js';
import { boxAt, boxesIn, MAX_STEPS } from './boxes.js';

// A signature names a container. Whether that holds a film or only sound shows in its tracks.

type Content = 'audio' | 'video' | undefined;

const MP4: Format = { ext: 'mp4', mime: 'video/mp4' };
const M4A: Format = { ext: 'm4a', mime: 'audio/mp4' };
const WEBA: Format = { ext: 'weba', mime: 'audio/webm' };
const MKA: Format = { ext: 'mka', mime: 'audio/matroska' };
const THREE_GA: Format = { ext: '3ga', mime: 'audio/3gpp' };

export const SOUND_FORMATS: readonly Format[] = [WEBA, MKA, THREE_GA];

/** Each track takes several walks, so a file cannot ask for more than this many. */
const MAX_TRACKS = 32;

async function mp4Content(bytes: Bytes, { mime }: Format): Promise<Content> {
  const moov = await boxAt(bytes, ['moov']);
  if (!moov) return undefined;
  const textAt = async (at: number): Promise<string> => charsOf(await bytes.read(at, 4));
  let content: Content;
  let tracks = 0;
  for await (const box of boxesIn(bytes, moov)) {
    if (box.type !== 'trak') continue;
    if (++tracks > MAX_TRACKS) return undefined;
    const handler = await boxAt(bytes, ['mdia', 'hdlr'], box);
    const kind = handler && (await textAt(handler.start + 8));
    if (kind === 'soun') content = 'audio';
    if (kind !== 'vide') continue;
    // A podcast keeps its chapters' pictures in a track of their own.
    const codecs = mime.startsWith('audio/') && (await boxAt(bytes, ['mdia', 'minf', 'stbl', 'stsd'], box));
    if (!codecs || !['jpeg', 'png '].includes(await textAt(codecs.start + 12))) return 'video';
  }
  return content;
}

const ELEMENTS = { segment: 0x18538067, tracks: 0x1654ae6b, track: 0xae, type: 0x83, cluster: 0x1f43b675 };

/** A number of Matroska's, whose leading zeros tell its length. An id keeps the bit that ends them. */
function readNumber(from: Uint8Array, isId: boolean): { value: number; length: number } {
  const length = Math.clz32(from[0]) - 23;
  const first = isId ? from[0] : from[0] & (0xff >> length);
  return { value: from.subarray(1, length).reduce((sum, byte) => sum * 256 + byte, first), length };
}

async function matroskaContent(bytes: Bytes): Promise<Content> {
  let content: Content;
  for (let at = 0, step = 0; step < MAX_STEPS; step++) {
    const header = await bytes.read(at, 20);
    const id = readNumber(header, true);
    if (at >= bytes.size || id.value === ELEMENTS.cluster) return content;
    const size = readNumber(header.subarray(id.length), false);
    const start = id.length + size.length;
    if (id.value === ELEMENTS.type) {
      const type = header[start + size.value - 1];
      if (type === 1) return 'video';
      if (type === 2) content = 'audio';
    }
    // Stepping into a parent needs no size, which a browser's recording does not have.
    const isParent = [ELEMENTS.segment, ELEMENTS.tracks, ELEMENTS.track].includes(id.value);
    at += start + (isParent ? 0 : size.value);
  }
  return undefined;
}

/** Every stream of an Ogg file is announced on its first pages, and file-type reads only one. */
function oggFormat(signed: Format, head: Uint8Array): Format {
  const start = charsOf(head.subarray(0, 1024));
  if (/\x80theora|OVP80/.test(start)) return { ext: 'ogv', mime: 'video/ogg' };
  const isSound = signed.ext === 'ogx' && /vorbis|OpusHead|FLAC|Speex/.test(start);
  return isSound ? { ext: 'oga', mime: 'audio/ogg' } : signed;
}

const ASF_VIDEO_STREAM = '\xc0\xef\x19\xbc\x4d\x5b\xcf\x11\xa8\xfd\x00\x80\x5f\x5c\x44\x2b';

/** The sound in a container still goes by the container's names, though it is no longer of the family `video/*`. */
function soundIn(container: Format, sound: Format, ...names: string[]): Format {
  return { ...sound, also: [container.ext, container.mime, ...names] };
}

/** What a media container is by its tracks. Any other format comes back as it is. */
export async function byTracks(signed: Format, bytes: Bytes, head: Uint8Array): Promise<Format> {
  const { ext, mime } = signed;
  if (mime.endsWith('/ogg')) return oggFormat(signed, head);
  if (ext === 'asf')
    return charsOf(head).includes(ASF_VIDEO_STREAM) ? { ext, mime: 'video/x-ms-asf' } : signed;
  if (ext === 'webm' || ext === 'mkv') {
    return (await matroskaContent(bytes)) === 'audio' ? soundIn(signed, ext === 'mkv' ? MKA : WEBA) : signed;
  }
  if (mime.startsWith('image/') || charsOf(head.subarray(4, 8)) !== 'ftyp') return signed;
  const content = await mp4Content(bytes, signed);
  if (mime.startsWith('audio/')) return content === 'video' ? MP4 : signed;
  if (content !== 'audio') return signed;
  return ext.startsWith('3g') ? soundIn(signed, THREE_GA, M4A.ext, M4A.mime) : soundIn(signed, M4A);
}
