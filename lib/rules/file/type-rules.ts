import { RuleDefinitionError } from '../../base/definition-error.js';
import { isUpload, uploadSize } from '../../base/upload.js';
import type { RuleContext } from '../../definition/context.js';
import { nearestName } from '../../definition/names.js';
import { builtIn, type Placeholder } from '../../definition/rule.js';
import { ENCRYPTED_OFFICE } from './binary/compound.js';
import { formatsOf, setMimetype } from './formats/detect.js';
import { goesBy } from './format.js';
import { isDetectable, knownNames } from './formats/known.js';
import { imageDoc } from './samples.js';
import { EMPTY_FORMATS } from './text/formats.js';
import { asUpload, clientName } from './uploaded-file.js';

const IMAGES = ['jpg', 'png', 'gif', 'bmp', 'webp', 'avif', 'heic'];
const EXECUTABLES = ['exe', 'elf', 'macho'];
/** The extensions of the Office formats that a password turns into a container of another kind. */
const ENCRYPTABLE = /^(?:do[ct]|xl[st]|p(?:pt|ps|ot))[xm]$|^xlsb$/;

/** People also write `.PNG`, and put a space after the comma. */
function parseNames(params: readonly string[]): string[] {
  const names = params.map((param) => param.trim().toLowerCase().replace(/^\./, ''));
  if (names.includes('')) throw new RuleDefinitionError('a file type cannot be blank.');
  return names;
}

/** A name that no content goes by would refuse the very files that it is meant for. */
function assertKnown(names: string[]): string[] {
  const unknown = names.find((name) => !knownNames().has(name));
  if (unknown === undefined) return names;
  const isType = unknown.includes('/');
  const nearest = nearestName(
    unknown,
    [...knownNames()].filter((name) => name.includes('/') === isType),
  );
  throw new RuleDefinitionError(
    `no file's content can be recognised as "${unknown}". Did you mean "${nearest}"? ` +
      `To go by the file's name, use "extensions${isType ? '' : `:${unknown}`}".`,
  );
}

function listed(names: readonly string[]): Record<string, Placeholder> {
  return { values: names.join(', ') };
}

async function hasType(value: unknown, names: readonly string[], context: RuleContext): Promise<boolean> {
  if (!isUpload(value)) return false;
  const formats = await formatsOf(value, context);
  const match = formats.find((format) => names.some((name) => goesBy(format, name)));
  // A list of words is plain text and a CSV of one column. It comes out as the one that was asked for.
  if (match) setMimetype(value, match);
  return match !== undefined;
}

export const fileRule = builtIn({
  name: 'file',
  takes: [],
  gives: 'file',
  passes: isUpload,
  cast: asUpload,
  message: 'The :attribute field needs an uploaded file.',
  doc: {
    summary: 'An uploaded file or a web `File`. Size rules then count kilobytes.',
    example: 'file',
    get passes() {
      return new File(['Hello'], 'note.txt');
    },
    fails: { path: 'note.txt', size: 5 },
  },
});

export const imageRule = builtIn({
  name: 'image',
  takes: ['=allow_svg?'],
  gives: 'file',
  parse: (params) => (params.length > 0 ? [...IMAGES, 'svg'] : IMAGES),
  passes: hasType,
  cast: asUpload,
  message: 'The :attribute field needs a complete image in a common format.',
  doc: imageDoc('A whole JPEG, PNG, GIF, BMP, WebP, AVIF or HEIC file. `image:allow_svg` adds SVG.', 'image'),
});

export const mimesRule = builtIn({
  name: 'mimes',
  takes: ['text+'],
  gives: 'file',
  parse: (params) => assertKnown(parseNames(params)),
  passes: hasType,
  cast: asUpload,
  placeholders: listed,
  message: 'The :attribute field needs a file in one of these formats: :values.',
  doc: imageDoc('A file whose content is in one of the formats, named by their extensions.', 'mimes:png,gif'),
});

export const mimetypesRule = builtIn({
  name: 'mimetypes',
  takes: ['text+'],
  gives: 'file',
  parse(params) {
    const names = parseNames(params);
    const bare = names.find((name) => !name.includes('/'));
    if (bare)
      throw new RuleDefinitionError(`"${bare}" is no media type. For an extension, use "mimes:${bare}".`);
    return assertKnown(names);
  },
  passes: hasType,
  cast: asUpload,
  placeholders: listed,
  message: 'The :attribute field needs a file with one of these media types: :values.',
  doc: imageDoc(
    'A file whose content has one of the media types. `image/*` is a family.',
    'mimetypes:image/*',
  ),
});

export const extensionsRule = builtIn({
  name: 'extensions',
  takes: ['text+'],
  gives: 'file',
  parse: parseNames,
  async passes(value, names, context) {
    if (!isUpload(value)) return false;
    const name = clientName(value).toLowerCase();
    if (name === '') return hasType(value, names, context);
    const claimed = names.find((extension) => name.endsWith(`.${extension}`));
    if (claimed === undefined) return false;
    if (await hasType(value, names, context)) return true;
    if (uploadSize(value) === 0 && EMPTY_FORMATS.some((format) => goesBy(format, claimed))) return true;
    if (ENCRYPTABLE.test(claimed)) return (await formatsOf(value, context)).includes(ENCRYPTED_OFFICE);
    return !isDetectable(claimed) && !(await hasType(value, EXECUTABLES, context));
  },
  cast: asUpload,
  placeholders: listed,
  message: 'The :attribute field needs a file whose name and content match one of these extensions: :values.',
  doc: imageDoc(
    'A file whose name has one of the extensions, and whose content agrees.',
    'extensions:png,gif',
  ),
});
