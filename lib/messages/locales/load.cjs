// CommonJS in both builds, like lib/lazy, so that a language is read only when it is first asked for.
exports.locales = {
  de: () => require('./de.json'),
  es: () => require('./es.json'),
  fr: () => require('./fr.json'),
  pt: () => require('./pt.json'),
  zh: () => require('./zh.json'),
};
