import { applyDecorators, Controller, Post } from '@nestjs/common';
import {
  compile,
  Infer,
  Rule,
  Rules,
  rules,
  RulesPipe,
  Validated,
  ValidateRequest,
  ValidatorService,
  type RequestContext,
  type Result,
  type RuleSet,
} from 'nestjs-rulebase';
import { validateRequest } from 'nestjs-rulebase/middleware';
import { z } from 'zod';
import { same } from './same.js';

enum Role {
  Admin = 'admin',
  Guest = 'guest',
}

class Address {
  @Rules('required|string') city!: string;
}

export class Fitting {
  @Rules('required|email') email!: string;
  @Rules('nullable|integer') age?: number | null;
  @Rules('integer') private readonly secret?: number;
  @Rules('boolean') protected active = true;
  @Rules('in:admin,guest') role?: Role;
  @Rules('string') kind?: 'a' | 'b';
  @Rules('alpha_dash') slug?: string;
  @Rules(['required', Rule.enum(Role)]) other!: Role;
  @Rules('array') tags?: readonly string[];
  @Rules('date') born?: Date;
  @Rules('object') meta?: { a: number };
  @Rules('image') avatar?: { path: string };
  @Rules('integer') anything: unknown;
  @Rules('integer' as string) unchecked?: string;
  @Rules('required') loose!: number;
  @Rules('required', () => Address) home!: Address;
  @Rules('required|array', () => Address) homes!: Address[];
  @Rules(() => Address) work?: Address;
  @Rules(['string', (value, fail) => value || fail()]) listed?: string;
  @Rules((value, fail) => value || fail()) alone?: string;
}

export const IsName = () =>
  applyDecorators(
    Rules('required|string'),
    Rules(() => Address),
  );

export class Misfitting {
  // @ts-expect-error The rules give a number, which this property cannot hold
  @Rules('integer') text!: string;
  // @ts-expect-error The rules give a number
  @Rules('integer') private readonly secret?: string;
  // @ts-expect-error The rules give a Date
  @Rules('nullable|date') day?: string | null;
  // @ts-expect-error The rules give a string
  @Rules(['required', Rule.email()]) count!: number;
  // @ts-expect-error The rules give an array
  @Rules('array') one!: string;
  // @ts-expect-error The rules give 'owner'
  @Rules('in:admin,owner') role!: Role;
  // @ts-expect-error The rules give a string
  @Rules('array|in:1,2') ids!: number[];
  // @ts-expect-error The rules give an array
  @Rules('array', () => Address) home!: Address;
  // @ts-expect-error which this property cannot hold
  @Rules(() => Address) work!: string;
  // @ts-expect-error Unknown rule 'strng'
  @Rules('strng') typo!: string;
}

// @ts-expect-error Unknown rule 'strng'
@Rules({ name: 'strng' })
export class Whole {}

@Rules({ name: ['string', (value, fail) => value || fail()] })
export class Closed {}

class StorePost {
  async rules({ params }: RequestContext) {
    return rules({ title: ['required|string', Rule.unique('posts').ignore(params.id)] });
  }
}

@Controller()
@ValidateRequest({ store: StorePost, list: { page: ['integer', (value, fail) => value || fail()] } })
export class Posts {
  @Post()
  @ValidateRequest(StorePost)
  @ValidateRequest(z.object({}), { source: 'query' })
  @ValidateRequest({ id: ['uuid', (value, fail) => value || fail()] }, { source: 'params' })
  store(@Validated() post: Infer<StorePost>) {
    same<typeof post, { title: string }>();
  }

  // @ts-expect-error Unknown rule 'intger'
  @ValidateRequest({ page: 'intger' })
  list() {}
}

// @ts-expect-error Unknown rule 'intger'
@ValidateRequest({ store: StorePost, list: { page: 'intger' } })
export class Mapped {}

declare const validator: ValidatorService;
declare const loose: RuleSet;

export const inline = validator.validateSync(
  {},
  { id: ['required|integer', (value, fail) => value || fail()] },
);
export const byClass = await validator.validateOrFail({}, StorePost);
export const byInstance = await validator.validateOrFail({}, new StorePost());
export const byDto = await validator.validateOrFail({}, Address);
export const bySchema = await validator.validate({}, compile({ id: 'required|integer' }));
export const byLoose = await validator.validateOrFail({}, loose);
same<typeof inline, Result<{ id: number }>>();
same<typeof byClass, { title: string }>();
same<typeof byInstance, { title: string }>();
same<typeof byDto, Address>();
same<typeof bySchema, Result<{ id: number }>>();
same<typeof byLoose, Record<string, unknown>>();
// @ts-expect-error Unknown rule 'intger'
validator.validateSync({}, { id: 'intger' });

export const pipes: RulesPipe[] = [
  new RulesPipe(),
  new RulesPipe('uuid'),
  new RulesPipe(['integer', (value, fail) => value || fail()]),
  new RulesPipe({ id: 'uuid' }),
  new RulesPipe(Address),
];
// @ts-expect-error Unknown rule 'uiid'
new RulesPipe('uiid');
// @ts-expect-error Unknown rule 'uiid'
new RulesPipe({ id: 'uiid' });
// @ts-expect-error Unknown rule 'uiid'
validateRequest({ id: 'uiid' });
