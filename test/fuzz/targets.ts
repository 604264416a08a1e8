import { parse } from 'node:querystring';
import express from 'express';
import { compile, RuleDefinitionError, type RuleSet } from '../../lib/core.js';
import { readBody } from '../../lib/request/input/body.js';
import { decodeHeaders } from '../../lib/request/input/headers.js';
import { readQuery } from '../../lib/request/input/query.js';
import { readerFor } from '../../lib/request/input/sent/readers.js';
import { builtInRules } from '../../lib/rules/index.js';
import { parsePattern } from '../../lib/syntax/pattern.js';
import * as containers from '../rules/file/containers.js';
import { compound, images, svg, upload, zip } from '../rules/file/fixtures.js';

/** A parser of ours. Bytes are given as Latin-1 text. */
export interface Target {
  name: string;
  /** Valid input, which the fuzzer damages and stretches. */
  samples: string[];
  /** Pieces that mean something to it. `#` becomes a counter where a piece is repeated. */
  tokens: string[];
  /** Does what is not ours, such as the app's own parsing, and gives the work to be measured. */
  prepare(text: string): () => unknown;
}

const bytes = (text: string) => Buffer.from(text, 'latin1');
const extended = express().set('query parser', 'extended').get('query parser fn');
const flat = (text: string) => parse(text, '&', '=', { maxKeys: 0 });

/** Reads every field, since a form's are nested only then. */
function readWhole(value: unknown): void {
  for (const stack = [value]; stack.length > 0;) {
    const next = stack.pop();
    if (typeof next === 'object' && next !== null) for (const item of Object.values(next)) stack.push(item);
  }
}

const FORMS = ['a[0][b]=1&a[][c]=%C3%A9&qty[17]=2&n=x+y', 'a=1&a=2&b%5B%5D=%E9&c[d]=50%'];
const FORM_TOKENS = [
  ...['[', ']', '[]', '[0]', '[a]', '[#]', '7', '&', '=', '%', '%5B', '%E9', '%C3%A9', '\xe9', '\0', '+'],
  ...[
    'a&',
    'a[]=1&',
    'a[#]=1&',
    'a[#][b]=%E9&',
    'k#=%&',
    'k#[]&',
    '__proto__',
    '[__proto__]',
    '\xef\xbb\xbf',
  ],
];

function forms(parser: string, parse: (text: string) => unknown): Target[] {
  const query = (text: string) => {
    const parsed = parse(text);
    return () => readWhole(readQuery({ url: `/?${text}` }, parsed).value);
  };
  const form = (charset: string) => (text: string) => {
    const headers = { 'content-type': `application/x-www-form-urlencoded${charset}` };
    const request = { headers, body: parse(text), rawBody: bytes(text) };
    return () => readWhole(readBody(request));
  };
  return Object.entries({ query, form: form(''), 'Latin-1 form': form('; charset=iso-8859-1') }).map(
    ([name, prepare]) => ({ name: `${name}, ${parser}`, samples: FORMS, tokens: FORM_TOKENS, prepare }),
  );
}

const part = (head: string, content = 'x') =>
  `--cut\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`;

const multipart: Target = {
  name: 'multipart',
  samples: [
    part('name="a[0][b]"') +
      part('name="n"\r\nContent-Type: text/plain; charset=windows-1252', '\x80') +
      part('name="a[0][f]"; filename="Zo\xeb.txt"') +
      '--cut--\r\n',
  ],
  tokens: [
    ...['\r\n', '\r\n--cut', '\r\n--cu', '-', '"', '\\"', '; ', ' ', '; name="', '[]', '[#]', '%22', '\xff'],
    ...[part('name="k#"'), part('name="a[#][b]"'), part('name="a[#][f]"; filename="#"')],
  ],
  prepare(text) {
    const headers = { 'content-type': 'multipart/form-data; boundary=cut' };
    const found = Array.from(text.matchAll(/ name="([^"\r]{1,2000})"(; filename)?/g));
    const body = extended(found.flatMap(([, name, isFile]) => (isFile ? [] : `${name}=x`)).join('&'));
    const files = found.flatMap(([, fieldname, isFile]) => (isFile ? { ...upload('x'), fieldname } : []));
    const rawBody = bytes(text);
    return () => {
      const reader = readerFor(headers);
      reader?.want?.();
      for (let at = 0; at < rawBody.length && reader?.write(rawBody.subarray(at, (at += 61))););
      readWhole((readBody({ headers, body, files, rawBody } as object) as { value: unknown }).value);
    };
  },
};

function judging(
  name: string,
  rules: RuleSet,
  samples: string[],
  tokens: string[],
  toValue = String,
): Target {
  const schema = compile(rules);
  return {
    name,
    samples,
    tokens,
    prepare(text) {
      const value = toValue(text);
      return async () => (await schema.validate({ value })).errors?.toJSON();
    },
  };
}

const lists = compile({ value: 'array' });
const headerList: Target = {
  name: 'header list',
  samples: ['a, "b, \\"c", <d,e>; rel=next'],
  tokens: ['"', '\\"', '\\', '<', '>', ',', ' ', '\xc3'],
  prepare: (value) => () => lists.validateSync(decodeHeaders({ value }), { form: 'headers' }),
};

const patterns: Target = {
  name: 'patterns',
  samples: ['/^(?<n>[[:alpha:]\\d-]++)(?i:a|\\x{e9})\\1\\Q.\\E$/iux', '{^(?>a*?)\\p{L}{2,}(?#c)\\z}'],
  tokens: ['(', ')', '(?:', '(?>', '[', ']', '\\', '\\Q', '+', '*+', '{1,', '|', '#', '(?i)', 'a'],
  prepare: (text) => () => {
    try {
      parsePattern(text);
    } catch (error) {
      if (!(error instanceof RuleDefinitionError)) throw error;
    }
  },
};

const PUNCTUATION = [...' \t\n0179aAzé-+.,:;/\\@"\'()[]{}%_=?', '\u0301', '\u200d', '\ud800', 'e9', 'xn--'];
const DATES = ['2026-01-05T09:30:00.5+01:00', 'Mon, 5 January 2026 9:30 pm (CET)', '1/5/26', '@1767225600'];
const EMAILS = ['kim.lee+a@mail.example.com', '"a b"(c)@[IPv6:::1]', 'zoë@bücher.de'];
const URLS = ['https://kim:pw@www.example.com:8080/a/%C3%A9?b=c#d', 'http://[::1]/', 'https://例え.jp/パス'];

const texts = Object.entries({
  date: DATES,
  'date_format:D j M Y H:i:s.v e': ['Mon 5 Jan 2026 09:30:00.500 Europe/Lisbon'],
  'after:2000-01-01': [...DATES, 'first day of next month', '2 weeks ago, noon'],
  email: EMAILS,
  'email:rfc,spoof': EMAILS,
  'email:strict,filter,filter_unicode': EMAILS,
  url: URLS,
  'url:http,https': URLS,
}).map(([rule, samples]) => judging(rule, { value: rule }, samples, PUNCTUATION));

/** Every other rule that reads text, from its own entry, so that a new one is not left out. */
const entries = builtInRules.flatMap(({ name, doc, needs }) => {
  const asksOthers = needs !== undefined || /active_url|dns|uncompromised/.test(doc?.example ?? '');
  if (!doc || doc.with || asksOthers || typeof doc.passes !== 'string' || doc.passes.length < 3) return [];
  return judging(`rule ${name}`, { value: doc.example }, [doc.passes], PUNCTUATION);
});

const FILES = [
  ...Object.values(images),
  zip({ '[Content_Types].xml': '<a/>', 'word/document.xml': '<b/>' }),
  compound('WordDocument'),
  containers.linkedCompound(['Workbook']),
  containers.mp4('isom', ['vide', 'avc1'], ['soun', 'mp4a']),
  containers.matroska('webm', 1, 2),
  containers.ogg('\x01vorbis'),
  containers.heic(),
  Buffer.concat([containers.id3(20), containers.mp3Frames]),
  `<?xml version="1.0"?><!-- a --><!DOCTYPE svg [ ]>${svg}`,
  '%PDF-1.7\n1 0 obj\nendobj\nstartxref\n9\n%%EOF\n',
  'name;qty\r\n"a ""b""";1\r\nc;2\r\n',
  '{"type":"Feature","a":[1,"\\"",null]}',
  'From: a@example.com\r\nX-A: b\r\n c\r\nSubject: d\r\n\r\n',
].map((file) => Buffer.from(file).toString('latin1'));

const files = judging(
  'file headers',
  { value: 'image:allow_svg|dimensions:min_width=1|mimes:png,docx,mp4,csv|encoding:UTF-8' },
  FILES,
  [
    '\0',
    '\xff',
    '\0\0\0\0',
    '\0\0\0\x01',
    '\0\0\0\x08free',
    '\xff\xff\xff\xff',
    '\xff\xe0\0\x02',
    ...'<" \n,[',
  ],
  ((text: string) => upload(bytes(text))) as never,
);

export const targets = [
  ...forms('kept flat', flat),
  ...forms('nested by qs', extended),
  multipart,
  headerList,
  patterns,
  ...texts,
  files,
  ...entries,
];
