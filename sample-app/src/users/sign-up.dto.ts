import { Rules } from 'nestjs-rulebase';

/** Rules on a DTO class. The handler gets an instance with these three fields and no other. */
export class SignUp {
  @Rules('required|string|printable|max:80')
  name!: string;

  // If two sign-ups race past `unique`, the index stops the second, which then gets the same 422.
  @Rules('required|to_lower|email|max:254|unique:users,email')
  email!: string;

  @Rules('required|string|min:10|max:200|confirmed')
  password!: string;
}
