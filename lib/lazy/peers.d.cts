import type * as ClassTransformer from 'class-transformer';
import type { MetadataStorage } from 'class-transformer/types/MetadataStorage.js';
import type * as ClassValidator from 'class-validator';

/** These three give `undefined` where the package is not installed. */
export function transformerStorage(): MetadataStorage | undefined;
export function classTransformer(): typeof ClassTransformer | undefined;
export function validatorStorage(): object | undefined;

export function classValidator(): typeof ClassValidator;

export function rpcException(): Promise<new (error: string | object) => Error>;
export function wsException(): Promise<new (error: string | object) => Error>;
