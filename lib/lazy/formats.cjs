const { once } = require('./once.cjs');

exports.isCreditCard = once(() => require('validator/lib/isCreditCard.js'));
exports.isLuhnNumber = once(() => require('validator/lib/isLuhnNumber.js'));
exports.cardNetworks = once(() => require('credit-card-type'));

exports.isIBAN = once(() => require('validator/lib/isIBAN.js').default);
exports.ibanTools = once(() => require('ibantools'));

exports.currencyCodes = once(() => require('validator/lib/isISO4217.js').CurrencyCodes);
exports.currencies = once(() => require('countries-list/currencies').currencies);

exports.countryCodes = once(() => require('validator/lib/isISO31661Alpha2.js').CountryCodes);
exports.postalCodes = once(() => require('validator/lib/isPostalCode.js'));
exports.addressData = once(() => require('postal-code-checker'));

// An optional peer. The `try` is how a bundler learns that it may be missing. Only the `max` build has each
// country's whole plan: the others check little more than a number's length.
exports.phonePlans = once(() => {
  try {
    return require('libphonenumber-js/max');
  } catch {
    return undefined;
  }
});
