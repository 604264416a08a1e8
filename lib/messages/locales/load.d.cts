/** Message key (`required`, `min.string`) to text, for each language but English. */
export const locales: Readonly<Record<string, () => Readonly<Record<string, string>>>>;
