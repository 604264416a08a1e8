// Packages that only some apps have. They are apart from modules.cjs so that a browser bundle never sees
// them, and each name stands inside a `try`, which is how a bundler learns that it may be missing.

exports.transformerStorage = () => require('class-transformer/cjs/storage.js').defaultMetadataStorage;
exports.classTransformer = () => require('class-transformer');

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
