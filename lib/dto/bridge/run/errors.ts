// An old path, kept until nest/internals.ts is gone.
export type { PropertyError } from '../../../interop/class-validator/policy.js';
