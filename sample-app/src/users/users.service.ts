import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { hashPassword, isPassword } from '../auth/password.js';
import type { SignUp } from './sign-up.dto.js';
import { User } from './user.entity.js';

@Injectable()
export class UsersService {
  constructor(@InjectRepository(User) private readonly users: Repository<User>) {}

  async create({ name, email, password }: SignUp): Promise<User> {
    const user = this.users.create({ name, email, passwordHash: await hashPassword(password) });
    await this.users.insert(user);
    return user;
  }

  async authenticate(email: string, password: string): Promise<User | undefined> {
    const user = await this.users.findOneBy({ email: email.toLowerCase() });
    return user && (await isPassword(password, user.passwordHash)) ? user : undefined;
  }
}
