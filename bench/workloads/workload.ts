/** Which rules a library is asked for. `asyncOrder` is `order` with `isAllowed` on the customer's email. */
export type Form =
  | 'signUp'
  | 'order'
  | 'asyncOrder'
  | 'query'
  | 'patch'
  | 'booking'
  | 'events'
  | 'blocks'
  | 'beacon'
  | 'profile'
  | 'invoice'
  | 'tree'
  | 'dictionary'
  | 'ids'
  | 'grid';

/** Valid input, input with several faults, or input whose one fault is in the last place that is checked. */
export type Mode = 'valid' | 'invalid' | 'last';

type Changes = Record<string, unknown>;

export interface Workload {
  readonly form: Form;
  /** How many different inputs are cycled through while timing. */
  readonly poolSize: number;
  make(seed: number): object;
  /** What turns a valid input into the invalid one. */
  readonly faults: Changes;
  readonly lastFault: Changes;
  /** Changes that are tried one at a time, to catch a peer that lacks a check or keeps an unknown key. */
  readonly probes: Record<string, unknown[]>;
  /** How many keys of a failing path the libraries must agree on. Default: all. */
  readonly blameDepth?: number;
}

export const text = (length: number): string => 'x'.repeat(length);

export const times = <T>(length: number, make: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => make(index));

/** Gives objects and strings the inner form that they have in a request's body. */
export const asBody = (input: unknown): object => JSON.parse(JSON.stringify(input));

function changed(input: object, changes: Changes): object {
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split('.');
    const parent = keys.slice(0, -1).reduce((node, key) => node[key] as Changes, input as Changes);
    parent[keys.at(-1)!] = value;
  }
  return asBody(input);
}

export function poolOf({ poolSize, make, faults, lastFault }: Workload, mode: Mode = 'valid'): object[] {
  return times(poolSize, (seed) =>
    changed(make(seed), { valid: {}, invalid: faults, last: lastFault }[mode]),
  );
}

export function probesOf({ make, probes }: Workload): object[] {
  return Object.entries(probes).flatMap(([path, values]) =>
    values.map((value) => changed(make(0), { [path]: value })),
  );
}
