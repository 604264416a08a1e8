import { Rule, rules } from 'nestjs-rulebase/core';

// What a list route returns: entities with a nested one, a list, and fields that must not be sent.

export class Team {
  secret = 'e3b0c44298fc1c149afbf4c8996fb924';

  constructor(
    public id: number,
    public name: string,
  ) {}
}

export class User {
  declare createdAt?: Date;
  declare updatedAt?: Date;
  email: string;
  name: string;
  active: boolean;
  score: number;
  passwordHash = '$2b$10$N9qo8uLOickgx2ZMRZoMyeIjZAgcfl7p92ldGxad68LJZdL17lhWy';
  team: Team;
  tags: string[];

  constructor(
    public id: number,
    hasDates: boolean,
  ) {
    this.email = flat(`user${id}@example.com`);
    this.name = flat(`User number ${id}`);
    this.active = id % 3 > 0;
    this.score = id * 7;
    this.team = new Team(id % 7, flat(`Team ${id % 7}`));
    this.tags = ['reader', 'writer', 'editor'].slice(id % 2);
    if (!hasDates) return;
    this.createdAt = new Date(1_700_000_000_000 + id * 86_400_123);
    this.updatedAt = new Date(1_760_000_000_000 + id * 3_600_457);
  }
}

/** Text from a driver is in one piece, unlike text that was joined. */
function flat(text: string): string {
  return Buffer.from(text).toString();
}

export function pageOf(page: number, hasDates: boolean): User[] {
  return Array.from({ length: 50 }, (_, row) => new User(page * 50 + row + 1, hasDates));
}

export const undatedRules = rules({
  id: 'required|integer',
  email: 'required|string',
  name: 'required|string',
  active: 'required|boolean',
  score: 'required|integer',
  team: ['required', Rule.shape({ id: 'required|integer', name: 'required|string' })],
  tags: ['required|array', Rule.each('string')],
});

export const datedRules = rules({ ...undatedRules, createdAt: 'required|date', updatedAt: 'required|date' });
