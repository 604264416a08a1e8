// `require` is the one loader that is lazy and synchronous in Node, in Jest and in a bundler alike, so the files of
// this folder stay CommonJS in both builds. A bundler takes such a file whole, so each family of rules has its own.
exports.once = (load) => {
  let loaded;
  return () => (loaded ??= load());
};
