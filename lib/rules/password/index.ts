import { password } from './password.js';

export const passwordRules = [password] as const;
