import { Body, Controller, Post } from '@nestjs/common';
import { ValidateRequest } from 'nestjs-rulebase';
import { SignUp } from './sign-up.dto.js';
import type { User } from './user.entity.js';
import { UsersService } from './users.service.js';

@Controller('users')
export class UsersController {
  constructor(private readonly users: UsersService) {}

  @Post()
  @ValidateRequest(SignUp)
  async signUp(@Body() signUp: SignUp): Promise<Pick<User, 'id' | 'name' | 'email'>> {
    const { id, name, email } = await this.users.create(signUp);
    return { id, name, email };
  }
}
