import type * as ClassTransformer from 'class-transformer';
import type { MetadataStorage } from 'class-transformer/types/MetadataStorage.js';
import type * as ClassValidator from 'class-validator';

export function transformerStorage(): MetadataStorage;
export function classTransformer(): typeof ClassTransformer;
export function classValidator(): typeof ClassValidator;

export function rpcException(): Promise<new (error: string | object) => Error>;
export function wsException(): Promise<new (error: string | object) => Error>;
