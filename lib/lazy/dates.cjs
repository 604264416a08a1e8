const { once } = require('./once.cjs');

exports.luxon = once(() => require('luxon'));
exports.timeZones = once(() => require('./time-zones.json'));
