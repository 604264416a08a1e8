import { activeUrl } from './active-url.js';
import { email } from './email.js';
import { ulid, uuid } from './identifiers.js';
import { ip, ipv4, ipv6, macAddress } from './ip.js';
import { url } from './url.js';

export const networkRules = [email, url, activeUrl, ip, ipv4, ipv6, macAddress, uuid, ulid] as const;
