/** The keys under which a locale's texts may stand, the most specific first: `pt-BR`, `pt_BR`, `pt`. */
export function spellingsOf(locale: string): string[] {
  const [language, ...rest] = locale.split(/[-_]/);
  const parts = [
    language.toLowerCase(),
    ...rest.map((part) => (part.length === 2 ? part.toUpperCase() : part)),
  ];
  return [...new Set([locale, parts.join('-'), parts.join('_'), parts[0]])];
}
