import { isFilled, isRecord, type Fields } from '../../base/values.js';
import type { Incoming } from '../context.js';
import type { Source } from '../options.js';
import type { Checker, Input } from '../rules/checker.js';
import type { Rulebook } from '../rules/rulebook.js';
import { parsedBody, type Body } from './body.js';
import type { Context } from './context.js';
import { refusing } from './faults.js';
import { decodeHeaders, headersFor } from './headers.js';

/** A source, or the query and the body as one input, for a method that may bring either. */
export type Place = Source | 'query and body';

export function sourcesIn(place: Place): Source[] {
  return place === 'query and body' ? ['query', 'body'] : [place];
}

function bodyInput(context: Context, body: Body, rulebook: Rulebook): Input {
  const { value, isForm: form, isUnparsed } = body;
  const sent = parsedBody(context.request as Incoming);
  return { source: 'body', value, sent, form, isUnparsed, fit: refusing(body, 'body', context, rulebook) };
}

/** What an HTTP request has in one place. */
export function readInput(place: Place, context: Context, body: Body, rulebook: Rulebook): Input {
  if (place === 'body') return bodyInput(context, body, rulebook);
  if (place === 'params') return { source: place, value: context.params, sent: context.params };
  if (place === 'headers') {
    const fit = (value: unknown, { fields }: Checker): unknown =>
      isRecord(value) ? headersFor(value, fields) : value;
    return { source: place, value: headersFor(decodeHeaders(context.headers)), form: 'headers', fit };
  }
  const read = context.readQuery();
  const fit = refusing(read, 'query', context, rulebook);
  const query: Input = { source: 'query', value: read.value, sent: context.sentQuery, form: true, fit };
  if (place === 'query') return query;
  const posted = bodyInput(context, body, rulebook);
  if (!posted.fit && !isFilled(posted.value) && !Array.isArray(posted.value)) return query;
  if (posted.isUnparsed || !isRecord(posted.value) || (!isFilled(query.value) && !read.pastLimit))
    return posted;
  const both = (from: 'value' | 'sent'): Fields => ({
    ...(query[from] as Fields),
    ...(posted[from] as Fields),
  });
  return {
    ...query,
    source: 'body',
    value: both('value'),
    sent: both('sent'),
    fit: read.pastLimit ? fit : (posted.fit ?? fit),
  };
}

/** Puts the output where the input was. Path parameters and headers that have no rules are still needed. */
export function replaceInput(
  request: Incoming,
  source: Source,
  data: unknown,
  checker: Checker | undefined,
): void {
  if (source === 'body') request.body = data;
  else if (source === 'query') {
    // On Express 5 `query` is a getter, which cannot be assigned to.
    if (Object.hasOwn(request, 'query')) request.query = data;
    else
      Object.defineProperty(request, 'query', {
        value: data,
        writable: true,
        enumerable: true,
        configurable: true,
      });
  } else {
    const all: Fields = { ...request[source] };
    const nameOf = (name: string): string => (source === 'headers' ? name.toLowerCase() : name);
    // What the rules left out of the output must not stay as it was sent. Fastify would bring a deleted header back.
    for (const name of checker?.fields ?? [])
      if (Object.hasOwn(all, nameOf(name))) all[nameOf(name)] = undefined;
    const output = Object.entries(data ?? {}).map(([name, value]) => [nameOf(name), value]);
    request[source] = { ...all, ...Object.fromEntries(output) };
  }
}
