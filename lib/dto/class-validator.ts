// An old path, kept until nest/ has moved to interop/class-validator.
export { classValidatorFields, isAnyDto } from '../interop/class-validator/index.js';
