import { js } from '../../base/code.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn } from '../../definition/rule.js';

// Spelled out digit by digit, which V8 matches faster than counted repeats.
const UUID = new RegExp(`^${[8, 4, 4, 4, 12].map((digits) => '[0-9a-fA-F]'.repeat(digits)).join('-')}$`);
const UUID_WRAPPING = /^urn:uuid:(.*)$|^\{(.*)\}$/i;
const ULID = /^[0-7][0-9A-HJKMNP-TV-Za-hjkmnp-tv-z]{25}$/;

const NIL = /^0{32}$/;
const MAX = /^f{32}$/i;
const VERSIONS: ReadonlyMap<string, RegExp> = new Map([
  ['0', NIL],
  ['nil', NIL],
  ['max', MAX],
  ...[...'12345678'].map((version): [string, RegExp] => [
    version,
    new RegExp(`^[\\da-f]{12}${version}[\\da-f]{3}[89ab][\\da-f]{15}$`, 'i'),
  ]),
]);

interface UuidParams {
  readonly version: string | undefined;
}

function hasVersion(text: string, version: string): boolean {
  const bare = text.replace(UUID_WRAPPING, '$1$2');
  return VERSIONS.get(version)?.test(UUID.test(bare) ? bare.replaceAll('-', '') : bare) ?? false;
}

export const uuid = builtIn({
  name: 'uuid',
  takes: ['text?'],
  gives: 'string',
  parse(params): UuidParams {
    const version = params.at(0)?.trim().toLowerCase();
    // Laravel takes any number, and no value has a version that does not exist.
    if (version === undefined || /^(?:\d+|nil|max)$/.test(version)) return { version };
    throw new RuleDefinitionError(`"${params[0]}" is no UUID version. Use 1 to 8, nil or max.`);
  },
  passes: (value, { version }) =>
    typeof value === 'string' &&
    (version === undefined ? value.length === 36 && UUID.test(value) : hasVersion(value, version)),
  inline({ lane, value, constant }, { version }) {
    if (lane !== 'string') return undefined;
    const isUuid = js`${constant(UUID)}.test(${value})`;
    if (version === undefined) return isUuid;
    if (!/^[1-8]$/.test(version)) return undefined;
    return js`${isUuid} && ${value}[14] === ${constant(version)} && "89abAB".includes(${value}[19])`;
  },
  message: 'The :attribute field needs a UUID.',
  jsonSchema: () => ({ format: 'uuid' }),
  doc: {
    summary:
      'A UUID with its hyphens, in either case. `uuid:4` asks for one version (1 to 8, `nil` or `max`) and, as in ' +
      'Laravel, then also takes it without hyphens, in braces or as a URN; `uuid|uuid:4` does not.',
    example: 'uuid:4',
    passes: '9b2e6f0a-51c3-4d78-a6e4-0c7d3f8b1a25',
    fails: '9b2e6f0a-51c3-1d78-a6e4-0c7d3f8b1a25',
  },
});

export const ulid = builtIn({
  name: 'ulid',
  takes: [],
  gives: 'string',
  passes: (value) => typeof value === 'string' && ULID.test(value),
  message: 'The :attribute field needs a ULID.',
  jsonSchema: () => ({ pattern: ULID.source }),
  doc: {
    summary: 'A ULID, in either case.',
    example: 'ulid',
    passes: '01JB8Z5T3WQ6N4R7C2XKD9MVEH',
    fails: '01JB8Z5T3W',
  },
});
