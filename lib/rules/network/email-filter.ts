import { LONGEST_EMAIL, LONGEST_LOCAL_PART } from './email-rfc.js';
import { isIpAddress } from './ip.js';

const LABEL = /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/i;
const LETTER_STARTS_TOP_LEVEL = /\.[a-z][^.]*$/i;
const LITERAL = /^\[(IPv6:)?(.*)\]$/i;

function isDomain(domain: string): boolean {
  const literal = LITERAL.exec(domain);
  if (literal) return isIpAddress(literal[2], literal[1] ? 6 : 4);
  return LETTER_STARTS_TOP_LEVEL.test(domain) && domain.split('.').every((label) => LABEL.test(label));
}

/** What PHP's `filter_var` takes. `letters` are further characters for the local part. */
function filterWith(letters: string): (text: string) => boolean {
  const atom = `[\\w!#$%&'*+/=?^\`{|}~${letters}-]+`;
  const quoted = `"(?:[!#-[\\]-~${letters}]|\\\\[ -~])*"`;
  let localPart: RegExp | undefined;
  return (text) => {
    const at = text.lastIndexOf('@');
    if (at < 1 || at > LONGEST_LOCAL_PART || text.length > LONGEST_EMAIL) return false;
    localPart ??= new RegExp(`^(?:${atom}|${quoted})(?:\\.(?:${atom}|${quoted}))*$`, 'u');
    return localPart.test(text.slice(0, at)) && isDomain(text.slice(at + 1));
  };
}

export const isFilterEmail = filterWith('');

export const isUnicodeFilterEmail = filterWith('\\p{L}\\p{N}');
