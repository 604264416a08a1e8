/** Node's response, which Express extends, or Fastify's reply. */
export interface Outgoing {
  getHeader(name: string): unknown;
  setHeader?(name: string, value: string): unknown;
  header?(name: string, value: string): unknown;
}

export function setHeader(response: Outgoing, name: string, value: string): void {
  if (response.setHeader) response.setHeader(name, value);
  else response.header?.(name, value);
}

export function appendHeader(response: Outgoing, name: string, value: string): void {
  const before = response.getHeader(name);
  setHeader(response, name, before === undefined ? value : `${String(before)}, ${value}`);
}
