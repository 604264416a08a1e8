import { Body, Controller, Post } from '@nestjs/common';
import { Responds, ValidateRequest } from 'nestjs-rulebase';
import { SignUp } from './sign-up.dto.js';
import type { User } from './user.entity.js';
import { userResponse } from './user.response.js';
import { UsersService } from './users.service.js';

@Controller('users')
export class UsersController {
  constructor(private readonly users: UsersService) {}

  @Post()
  @ValidateRequest(SignUp)
  @Responds(userResponse, { description: 'The new user.' })
  signUp(@Body() signUp: SignUp): Promise<User> {
    return this.users.create(signUp);
  }
}
