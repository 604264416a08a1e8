/** A format: the media type that we report, and its usual extension. */
export interface Format {
  readonly mime: string;
  readonly ext: string;
  /** Further extensions and media types that this file goes by, and others of its format may not. */
  readonly also?: readonly string[];
}

/** The other extensions and media types of a format, among them those that Laravel and browsers report. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  jpg: 'jpeg jpe jfif jif pjpeg pjp image/jpg image/pjpeg',
  png: 'image/x-png',
  apng: 'png image/png',
  bmp: 'dib image/x-ms-bmp image/x-bmp',
  tif: 'tiff image/tif',
  heic: 'heif hif image/heic image/heif',
  ico: 'image/vnd.microsoft.icon image/ico',
  psd: 'psb image/x-photoshop application/x-photoshop',
  svg: 'image/svg',
  dwg: 'application/acad image/x-dwg',
  dxf: 'application/dxf',
  dcm: 'dicom',

  mp3: 'mpga audio/mp3 audio/mpeg3 audio/x-mp3 audio/x-mpeg audio/x-mpeg-3 audio/mpga',
  mp2: 'mpga',
  m4a: 'mp4 m4b m4r mp4a audio/mp4 audio/m4a audio/x-m4a',
  m4b: 'mp4 m4a audio/x-m4a audio/x-m4b',
  aac: 'adts audio/x-aac audio/x-hx-aac-adts',
  wav: 'wave audio/x-wav audio/wave audio/vnd.wave',
  flac: 'audio/x-flac',
  aif: 'aiff aifc audio/x-aiff',
  mid: 'midi audio/x-midi audio/mid',
  ogg: 'oga application/ogg audio/vorbis',
  oga: 'ogg application/ogg',
  opus: 'ogg oga application/ogg audio/opus',
  spx: 'ogg oga application/ogg',
  mka: 'audio/x-matroska',

  mp4: 'm4v mp4v mpg4 application/mp4',
  m4v: 'mp4 video/mp4 video/m4v',
  f4v: 'mp4',
  mov: 'qt video/mov',
  '3gp': '3gpp video/3gp',
  '3g2': '3gpp2',
  mpg: 'mpeg mpe m1v m2v vob video/mpeg video/mpg',
  mts: 'm2ts ts',
  ogv: 'ogg application/ogg',
  avi: 'video/x-msvideo video/avi video/msvideo',
  mkv: 'video/x-matroska video/mkv',
  flv: 'video/flv',
  asf: 'wmv wma',
  'video/x-ms-asf': 'video/x-ms-wmv video/wmv',
  'audio/x-ms-asf': 'audio/x-ms-wma',

  zip: 'application/x-zip-compressed application/x-zip multipart/x-zip',
  gz: 'gzip application/x-gzip',
  'tar.gz': 'gz gzip tgz application/x-gzip',
  rar: 'application/vnd.rar application/x-rar application/rar',
  exe: 'dll application/x-dosexec application/vnd.microsoft.portable-executable',
  sqlite: 'sqlite3 db application/vnd.sqlite3',
  ttf: 'font/sfnt application/x-font-ttf',

  // Illustrator saves its drawings as PDF, and did as PostScript.
  pdf: 'ai application/x-pdf',
  ps: 'ai',
  eps: 'ai application/postscript image/x-eps',
  rtf: 'text/rtf',
  doc: 'dot application/vnd.ms-word application/vnd.ms-office',
  xls: 'xlt xla application/excel application/msexcel application/x-excel application/x-msexcel application/vnd.msexcel application/vnd.ms-office',
  ppt: 'pps pot application/mspowerpoint application/vnd.ms-office',

  csv: 'application/csv application/x-csv text/x-csv text/comma-separated-values text/x-comma-separated-values',
  tsv: 'tab text/tsv',
  // JSON is YAML too, and a log may be a single record of it.
  json: 'text/json yaml yml application/yaml log',
  geojson: 'application/vnd.geo+json',
  ndjson: 'jsonl application/ndjson application/jsonl application/x-jsonlines application/jsonlines',
  html: 'htm xhtml application/xhtml+xml',
  xml: 'text/xml',
  xsl: 'xslt text/xsl',
  xlf: 'xliff',
  vcf: 'vcard text/x-vcard text/directory',
  ics: 'ical ifb vcs text/x-vcalendar',
  srt: 'text/srt text/x-srt application/srt',
  pem: 'crt cer csr key',
  php: 'application/x-httpd-php application/x-php',
  sh: 'bash application/x-sh',
  // Plain text stands for the formats that have no mark of their own.
  txt: `text log md markdown rst tex yaml yml toml ini conf cfg env properties sql css js mjs cjs ts py
    application/txt text/anytext text/markdown text/x-markdown text/x-log text/x-rst text/x-tex application/x-tex
    application/yaml application/x-yaml text/yaml text/x-yaml application/toml text/x-toml text/x-ini
    application/sql application/x-sql text/x-sql text/css text/javascript application/javascript
    application/x-javascript text/x-python`,
};

const others = new Map(Object.entries(OTHER_NAMES).map(([key, names]) => [key, names.split(/\s+/)]));

/** Every extension and media type of a format. */
export function namesOf({ mime, ext, also = [] }: Format): string[] {
  return [ext, mime, ...also, ...(others.get(ext) ?? []), ...(others.get(mime) ?? [])];
}

/** Every name that only stands beside another. */
export function otherNames(): string[] {
  return [...others.values()].flat();
}

/** Whether a format goes by a lower-case name: an extension, a media type, or a family such as `image/*`. */
export function goesBy(format: Format, name: string): boolean {
  if (name.endsWith('/*')) return name === '*/*' || format.mime.startsWith(name.slice(0, -1));
  return namesOf(format).includes(name);
}
