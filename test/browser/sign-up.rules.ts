import { Rule, rules } from 'nestjs-rulebase/lite';

export const signUp = rules({
  email: 'required|email|to_lower',
  password: ['required|confirmed', Rule.password(10).numbers()],
  age: 'integer|min:18',
  born: 'date|before:today',
  terms: 'accepted',
});
