// `require` is the one loader that is lazy and synchronous in Node, in Jest and in a bundler alike,
// so this file stays CommonJS in both builds.
const once = (load) => {
  let loaded;
  return () => (loaded ??= load());
};

exports.luxon = once(() => require('luxon'));

exports.isEmail = once(() => require('validator/lib/isEmail.js'));
exports.isIP = once(() => require('validator/lib/isIP.js'));
exports.isCreditCard = once(() => require('validator/lib/isCreditCard.js'));
exports.isSemVer = once(() => require('validator/lib/isSemVer.js'));
exports.isSlug = once(() => require('validator/lib/isSlug.js'));
exports.isIBAN = once(() => require('validator/lib/isIBAN.js').default);
exports.postalCodes = once(() => require('validator/lib/isPostalCode.js'));
exports.countryCodes = once(() => require('validator/lib/isISO31661Alpha2.js').CountryCodes);
exports.currencyCodes = once(() => require('validator/lib/isISO4217.js').CurrencyCodes);

exports.timeZones = once(() => require('./time-zones.json'));
