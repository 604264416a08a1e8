import type { RequestContext } from 'nestjs-rulebase';
import { User } from '../users/user.entity.js';

/** A request that answers 403 to all but an admin, before any rule runs. */
export abstract class AdminRequest {
  authorize({ user }: RequestContext): boolean {
    return user instanceof User && user.isAdmin;
  }
}
