import { rules } from 'nestjs-rulebase';

/** What a client sees of a user. `passwordHash` and `isAdmin` are not named, so they are never sent. */
export const userResponse = rules(
  { id: 'required|integer', name: 'required|string', email: 'required|email' },
  { name: 'User' },
);
