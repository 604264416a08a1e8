const LONGEST_NAME = 253;
const NOT_IN_A_NAME = /[^\w.\P{ASCII}-]/u;
const LABEL = /^[\w-]{1,63}$/;

/** A host as DNS spells it: in lower case and Punycode, with no final dot. An IP address is no name. */
export function asciiHostName(host: string): string | undefined {
  if (host.length > LONGEST_NAME + 1 || NOT_IN_A_NAME.test(host)) return undefined;
  let name: string;
  try {
    name = new URL(`http://${host}`).hostname.replace(/\.$/, '');
  } catch {
    return undefined;
  }
  const valid = name.length <= LONGEST_NAME && name.split('.').every((label) => LABEL.test(label));
  return valid && /[^\d.]/.test(name) ? name : undefined;
}
