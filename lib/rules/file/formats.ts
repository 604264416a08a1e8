/** A format: the media type that we report, and its usual extension. */
export interface Format {
  readonly mime: string;
  readonly ext: string;
}

/** Other extensions of a format. Text and XML also stand for the formats that have no signature of their own. */
const OTHER_EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
  jpg: ['jpeg', 'jpe', 'jfif'],
  apng: ['png'],
  tif: ['tiff'],
  heic: ['heif'],
  mpg: ['mpeg'],
  mid: ['midi'],
  aif: ['aiff'],
  mov: ['qt'],
  m4v: ['mp4'],
  oga: ['ogg'],
  ogv: ['ogg'],
  opus: ['ogg', 'oga'],
  ogg: ['oga'],
  asf: ['wmv', 'wma'],
  'tar.gz': ['gz', 'tgz'],
  exe: ['dll'],
  html: ['htm'],
  json: ['geojson'],
  xml: ['gpx', 'kml', 'rss', 'atom', 'xsd', 'xsl'],
  txt: [
    'text',
    'log',
    'md',
    'markdown',
    'yaml',
    'yml',
    'toml',
    'ini',
    'conf',
    'sql',
    'srt',
    'css',
    'js',
    'jsonl',
    'ndjson',
  ],
};

/** Other names of a media type, among them those that Laravel reports. */
const OTHER_MIMES: Readonly<Record<string, readonly string[]>> = {
  'image/jpeg': ['image/jpg'],
  'image/apng': ['image/png'],
  'image/bmp': ['image/x-ms-bmp'],
  'image/heic': ['image/heif'],
  'image/x-icon': ['image/vnd.microsoft.icon'],
  'audio/mpeg': ['audio/mp3'],
  'audio/wav': ['audio/x-wav', 'audio/wave'],
  'audio/flac': ['audio/x-flac'],
  'audio/aiff': ['audio/x-aiff'],
  'audio/x-m4a': ['audio/mp4'],
  'video/vnd.avi': ['video/x-msvideo', 'video/avi'],
  'video/matroska': ['video/x-matroska'],
  'video/x-m4v': ['video/mp4'],
  'application/zip': ['application/x-zip-compressed'],
  'application/gzip': ['application/x-gzip'],
  'application/x-rar-compressed': ['application/vnd.rar', 'application/x-rar'],
  'application/rtf': ['text/rtf'],
  'application/xml': ['text/xml'],
  'text/csv': ['application/csv'],
};

function mimeMatches(mime: string, wanted: string): boolean {
  if (wanted.endsWith('/*')) return wanted === '*/*' || mime.startsWith(wanted.slice(0, -1));
  return mime === wanted || OTHER_MIMES[mime]?.includes(wanted) === true;
}

/** Whether a format goes by a lower-case name: an extension, a media type, or a family such as `image/*`. */
export function goesBy({ mime, ext }: Format, name: string): boolean {
  if (name.includes('/')) return mimeMatches(mime, name);
  return ext === name || OTHER_EXTENSIONS[ext]?.includes(name) === true;
}

/** Whether an extension is a format's second name, or one of a format in `usual`. */
export function isKnownExtension(name: string, usual: ReadonlySet<string>): boolean {
  return usual.has(name) || Object.values(OTHER_EXTENSIONS).some((others) => others.includes(name));
}
