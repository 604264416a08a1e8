// Packages that only some apps have. They are apart from modules.cjs so that a browser bundle never sees
// them, and each name stands inside a `try`, which is how a bundler learns that it may be missing.

exports.classTransformer = () => require('class-transformer');

// class-transformer does not export its storage, and has one in each of its three builds. Node loads the first,
// but a bundler may pick any, so a decorator is applied to see where it lands.
const STORAGES = [
  () => require('class-transformer/cjs/storage.js'),
  () => require('class-transformer/esm5/storage.js'),
  () => require('class-transformer/esm2015/storage.js'),
];

function findStorage() {
  class Probe {}
  exports.classTransformer().Expose()(Probe.prototype, 'probe');
  for (const load of STORAGES) {
    const { defaultMetadataStorage } = load();
    if (defaultMetadataStorage.findExposeMetadata(Probe, 'probe')) return defaultMetadataStorage;
  }
  throw new Error(
    'Cannot find the metadata of class-transformer. Bundle all of that package, or none of it.',
  );
}

let storage;

exports.transformerStorage = () => (storage ??= findStorage());

exports.classValidator = () => {
  try {
    return require('class-validator');
  } catch (cause) {
    throw new Error('Cannot load class-validator. Install it beside nestjs-rulebase.', { cause });
  }
};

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
