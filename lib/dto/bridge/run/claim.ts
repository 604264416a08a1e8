// An old path, kept until nest/internals.ts is gone.
export type { PipeOptions as ValidatorOptions } from '../../../interop/class-validator/policy.js';
