import { Injectable, UnauthorizedException, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import type { User } from '../users/user.entity.js';
import { UsersService } from '../users/users.service.js';

/** Says who is asking, and lets guests through. What each may do is up to the request's `authorize()`. */
@Injectable()
export class BasicAuthGuard implements CanActivate {
  constructor(private readonly users: UsersService) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request & { user?: User }>();
    const header = request.headers.authorization;
    if (header === undefined) return true;

    const credentials = Buffer.from(header.replace(/^Basic /i, ''), 'base64').toString();
    const [, email, password] = /^([^:\0]+):(.*)$/s.exec(credentials) ?? [];
    request.user = email ? await this.users.authenticate(email, password) : undefined;
    if (!request.user) throw new UnauthorizedException('Wrong email or password.');
    return true;
  }
}
