import type { Incoming } from '../context.js';
import { appendHeader, setHeader, type Outgoing } from './response.js';

/** A request that only asks whether it would pass. */
export interface Precognition {
  /** The fields to check, where `*` is any one key. Absent for all of them. */
  readonly only: readonly string[] | undefined;
}

export function precognitionOf({ headers }: Incoming): Precognition | undefined {
  if (headers?.precognition !== 'true') return undefined;
  const list = headers['precognition-validate-only'];
  const names = typeof list === 'string' ? list.split(',').map((name) => name.trim()) : undefined;
  return { only: names?.filter((name) => name !== '') };
}

/** The client refuses an answer without its header, whatever the status, and a cache must keep the two apart. */
export function announcePrecognition(request: Incoming, response: Outgoing): void {
  appendHeader(response, 'Vary', 'Precognition');
  if (precognitionOf(request)) setHeader(response, 'Precognition', 'true');
}

export function announceSuccess(response: Outgoing): void {
  setHeader(response, 'Precognition-Success', 'true');
}
