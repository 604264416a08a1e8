import { applyDecorators, Get, Sse, StreamableFile, type MessageEvent } from '@nestjs/common';
import type { Collection, Ref } from '@mikro-orm/core';
import type { HydratedDocument, Types } from 'mongoose';
import { compile, partial, Responds, Rule, Rules, rules, type Infer } from 'nestjs-rulebase';
import type { Observable } from 'rxjs';
import { z } from 'zod';
import { same } from './same.js';

const team = rules(
  { id: 'required|integer', name: 'required|string' },
  { name: 'Team', description: 'A team.' },
);
const user = rules({
  id: 'required|integer',
  email: ['required|email', Rule.doc({ description: 'Where receipts go.' })],
  nickname: 'required|nullable|string',
  balance: 'required|decimal:2',
  createdAt: 'required|date',
  role: 'in:admin,member',
  password: 'string|prohibited',
  team: Rule.shape(team),
  'tags.*': 'string',
});

const described = rules({ a: ['present|string', Rule.doc({ title: 'A' })], b: Rule.doc({}) });
same<Infer<typeof described>, { a: string; b?: unknown }>();

declare class Decimal {
  toFixed(places?: number): string;
}

declare class Team {
  id: number;
  name: string;
  secret: string;
  members: User[];
}

declare class User {
  id: bigint;
  get email(): string;
  nickname: string | null;
  balance: Decimal;
  createdAt: Date;
  role: 'admin' | 'member' | 'bot';
  password: Uint8Array;
  team?: Team | null;
  tags: Set<string>;
}

type With<Changes> = Omit<User, keyof Changes> & Changes;

declare function some<T>(): T;

class TeamDto {
  @Rules('required|integer') id!: number;
  @Rules('required|string') name!: string;
  @Rules('string') motto?: string;
  shout(): void {}
}

const tree = rules({ id: 'required|integer', kids: ['array', Rule.shape(() => tree)] });
type Tree = { id: number; kids: Tree[]; parent: Tree };

const paid = rules({
  with: ['required', Rule.variant('type', { card: { last4: 'required|string' }, cash: {} })],
});

// prettier-ignore
export class Fitting {
  @Get() @Responds(user) one() { return some<User>(); }
  @Responds(user) async promised() { return some<User>(); }
  @Responds([user]) list() { return some<Promise<readonly User[]>>(); }
  @Responds([user]) collection() { return some<Collection<User>>(); }
  @Responds(user) observed() { return some<Observable<User>>(); }
  @Responds([user]) streamed() { return some<AsyncGenerator<User>>(); }
  @Sse() @Responds(user) events() { return some<Observable<{ id: string; data: User }>>(); }
  @Sse() @Responds(user) untypedEvents() { return some<Observable<MessageEvent>>(); }
  @Responds(user) file() { return some<StreamableFile | User>(); }
  @Responds(user) orNothing() { return some<Promise<User | undefined>>(); }
  @Responds(user) throws(): never { throw new Error(); }
  @Responds(user) unknown() { return some<Promise<unknown>>(); }
  @Responds(user) parsed() { return JSON.parse(''); }
  @Responds(user) loose() { return some<Record<string, unknown>>(); }
  @Responds(user) anyObject() { return some<object>(); }
  @Responds(user) driver() { return some<With<{ id: string; balance: string; createdAt: string }>>(); }
  @Responds(user) reference() { return some<With<{ team: Ref<Team> }>>(); }
  @Responds(partial(user)) some() { return { id: 1 }; }
  @Responds(team) @Responds({ job: 'required|uuid' }, { status: 202 }) stacked() { return some<Team | { job: string }>(); }
  @Responds(team) @Responds({ message: 'required|string' }, { status: 404 }) thrown() { return some<Team>(); }
  @Responds({ _id: 'required|object_id', price: 'decimal:2' }) document() { return some<HydratedDocument<{ price?: Types.Decimal128 | null }>>(); }
  @Responds({ meta: 'object', list: 'array', prices: ['object', Rule.each('decimal:2')] }) containers() { return { meta: { a: [1] }, list: [{}], prices: new Map([['EUR', 1]]) }; }
  @Responds({ 'data.*.id': 'required|integer', 'meta.total': 'required|integer' }) page() { return { data: some<Team[]>(), meta: { total: 1 } }; }
  @Responds({ '*.id': 'required|integer' }) rows() { return some<Team[]>(); }
  @Responds({ amount: 'required|integer' }) json() { return some<{ toJSON(): { amount: number } }>(); }
  @Responds(tree) tree() { return some<Tree>(); }
  @Responds(paid) variant() { return some<{ with: { type: 'card'; last4: string } | { type: 'cash' } }>(); }
  @Responds(paid) table() { return some<{ with: { type: 'card' | 'cash'; last4: string | null } }>(); }
  @Responds(TeamDto) dto() { return some<Team>(); }
  @Responds([TeamDto]) dtos() { return some<{ id: bigint; name: string; motto: null }[]>(); }
  @Responds(z.object({ id: z.number() })) zod() { return some<Team>(); }
  @Responds([compile(team)]) compiled() { return some<Team[]>(); }
}

export const Composed = applyDecorators(Get(), Responds(user));
export const plain: MethodDecorator = Responds([user]);

// prettier-ignore
export class Unfitting {
  // @ts-expect-error Response field 'email' is missing
  @Responds(user) missing() { return some<Omit<User, 'email'>>(); }
  // @ts-expect-error Response field 'email' must be a string
  @Responds(user) async wrong() { return some<With<{ email: number }>>(); }
  // @ts-expect-error Response field 'email' may be null
  @Responds(user) nullable() { return some<With<{ email: string | null }>>(); }
  // @ts-expect-error Response field 'nickname' may be undefined
  @Responds(user) optional() { return some<With<{ nickname?: string }>>(); }
  // @ts-expect-error Response field 'createdAt' must be a Date
  @Responds(user) timestamp() { return some<Observable<With<{ createdAt: number }>>>(); }
  // @ts-expect-error Response field 'role' is none of its members
  @Responds(user) stranger() { return some<With<{ role: 'guest' }>>(); }
  // @ts-expect-error Response field 'team.name' is missing
  @Responds(user) nested() { return some<With<{ team: { id: number } }>>(); }
  // @ts-expect-error Response field 'team' must be an object
  @Responds(user) lazy() { return some<With<{ team: Promise<Team> }>>(); }
  // @ts-expect-error Response field 'tags.*' must be a string
  @Responds(user) items() { return some<With<{ tags: Team[] }>>(); }
  // @ts-expect-error Response field '*.id' must be a number
  @Responds([user]) inList() { return some<With<{ id: boolean }>[]>(); }
  // @ts-expect-error The response must be a list
  @Responds([user]) notList() { return some<User>(); }
  // @ts-expect-error The response must be an object
  @Responds(user) list() { return some<User[]>(); }
  // @ts-expect-error The response may be null
  @Responds(user) notFound() { return some<Promise<User | null>>(); }
  // @ts-expect-error The handler returns nothing
  @Responds(user) async forgot() {}
  // @ts-expect-error Response field 'name' is missing
  @Responds(team, { status: 201 }) created() { return { id: 1 }; }
  // @ts-expect-error Response field 'name' is missing
  @Responds([team]) async *streamed() { yield { id: 1 }; }
  // @ts-expect-error Response field 'meta.total' is missing
  @Responds({ 'meta.total': 'required|integer' }) noParent() { return { data: 1 }; }
  // @ts-expect-error Response field 'team' must be a plain value
  @Responds({ team: 'required' }) noRules() { return { team: some<Team>() }; }
  // @ts-expect-error Response field '_id' must be a string
  @Responds({ _id: 'string' }) objectId() { return some<{ _id: Types.ObjectId }>(); }
  // @ts-expect-error Response field 'kids.*.id' is missing
  @Responds(tree) tree() { return { id: 1, kids: [{ name: 'a' }] }; }
  // @ts-expect-error Response field 'with.last4' is missing
  @Responds(paid) variant() { return some<{ with: { type: 'card' } | { type: 'cash' } }>(); }
  // @ts-expect-error Response field 'name' is missing
  @Responds(TeamDto) dto() { return { id: 1 }; }
  // @ts-expect-error Response field '*.id' must be a number
  @Responds([z.object({ id: z.number() })]) zod() { return [{ id: true }]; }
  // @ts-expect-error Unknown rule 'strng'
  @Responds({ name: 'strng' }) typo() { return some<Team>(); }
  // @ts-expect-error Unknown rule 'strng'
  @Responds([{ name: 'strng' }]) listedTypo() { return some<Team[]>(); }
}
