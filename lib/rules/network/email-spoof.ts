// The "highly restrictive" level of Unicode's UTS #39: one script, or Latin with those of Japanese, Chinese or
// Korean. The single scripts are the ones that UAX #31 recommends for identifiers.
const WRITING_SYSTEMS =
  'Latn+Hani+Hira+Kana Latn+Hani+Bopo Latn+Hani+Hang Arab Armn Beng Cyrl Deva Ethi Geor Grek Gujr Guru Hebr ' +
  'Khmr Knda Laoo Mlym Mymr Orya Sinh Taml Telu Thaa Thai Tibt';

let strangers: readonly RegExp[] | undefined;

function strangerTo(system: string): RegExp {
  const scripts = ['Common', 'Inherited', ...system.split('+')];
  return new RegExp(`[^${scripts.map((script) => `\\p{scx=${script}}`).join('')}]`, 'u');
}

/** Whether an address keeps to one writing system, and so hides no Cyrillic `а` among Latin letters. */
export function isSingleScriptEmail(text: string): boolean {
  strangers ??= WRITING_SYSTEMS.split(' ').map(strangerTo);
  return (
    text.indexOf('@') > 0 && !/[\r\n]|@$/.test(text) && strangers.some((stranger) => !stranger.test(text))
  );
}
