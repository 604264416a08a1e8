// `require` is the one loader that is lazy and synchronous in Node, in Jest and in a bundler alike,
// so this file stays CommonJS in both builds.
const once = (load) => {
  let loaded;
  return () => (loaded ??= load());
};

exports.luxon = once(() => require('luxon'));

exports.isEmail = once(() => require('validator/lib/isEmail.js'));
exports.isIP = once(() => require('validator/lib/isIP.js'));

exports.timeZones = once(() => require('./time-zones.json'));
