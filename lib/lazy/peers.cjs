// Packages that only some apps have. They are apart from modules.cjs so that a browser bundle never sees
// them, and each name stands inside a `try`, which is how a bundler learns that it may be missing.

const once = (load) => {
  let loaded;
  return () => (loaded ??= [load()])[0];
};

exports.classTransformer = once(() => {
  try {
    return require('class-transformer');
  } catch {
    return undefined;
  }
});

// class-transformer does not export its storage, and has one in each of its three builds. Node loads the first,
// but a bundler may pick any, so a decorator is applied to see where it lands.
function storageIn(build) {
  try {
    if (build === 0) return require('class-transformer/cjs/storage.js');
    if (build === 1) return require('class-transformer/esm5/storage.js');
    return require('class-transformer/esm2015/storage.js');
  } catch {
    return {};
  }
}

exports.transformerStorage = once(() => {
  if (exports.classTransformer() === undefined) return undefined;
  class Probe {}
  exports.classTransformer().Expose()(Probe.prototype, 'probe');
  for (const build of [0, 1, 2]) {
    const { defaultMetadataStorage } = storageIn(build);
    if (defaultMetadataStorage?.findExposeMetadata(Probe, 'probe')) return defaultMetadataStorage;
  }
  throw new Error(
    'Cannot find the metadata of class-transformer. Bundle all of that package, or none of it.',
  );
});

// Only this one file, since the whole package is slow to load and the app may never use it.
exports.validatorStorage = once(() => {
  try {
    return require('class-validator/cjs/metadata/MetadataStorage.js').getMetadataStorage();
  } catch {
    return undefined;
  }
});

exports.classValidator = once(() => {
  try {
    return require('class-validator');
  } catch (cause) {
    throw new Error('Cannot load class-validator. Install it beside nestjs-rulebase.', { cause });
  }
});

// Jest refuses `import()` as it comes, and refuses to `require` Nest 12 once it allows ES modules.
exports.rpcException = async () => {
  try {
    return (await import('@nestjs/microservices')).RpcException;
  } catch {
    try {
      return require('@nestjs/microservices').RpcException;
    } catch (cause) {
      throw new Error('Cannot load @nestjs/microservices.', { cause });
    }
  }
};

exports.wsException = async () => {
  try {
    return (await import('@nestjs/websockets')).WsException;
  } catch {
    try {
      return require('@nestjs/websockets').WsException;
    } catch (cause) {
      throw new Error('Cannot load @nestjs/websockets.', { cause });
    }
  }
};
