import {
  BadRequestException,
  Body,
  Catch,
  Controller,
  Get,
  ParseArrayPipe,
  Patch,
  Post,
  Query,
  UseFilters,
  UseInterceptors,
  ValidationPipe,
  type ArgumentsHost,
  type ValidationPipeOptions,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { IntersectionType, OmitType, PartialType } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, IsString, MaxLength, ValidateIf, ValidateNested } from 'class-validator';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import {
  Rule,
  Rules,
  RulesPipe,
  ValidateRequest,
  type Database,
  type RequestContext,
} from '../../../lib/index.js';
import { png } from '../../rules/file/fixtures.js';
import { ADAPTERS, failed, start, type Setup, type TestApp } from '../app.js';

const TAKEN = 'taken@example.com';
const FREE = 'free@example.com';

const asked: unknown[][] = [];
const stored = new Set<unknown>();

const database: Database = {
  async find({ rows }) {
    asked.push(rows.map(([value]) => value));
    return rows.map(([value]) => stored.has(value));
  },
};

beforeEach(() => {
  asked.length = 0;
  stored.clear();
  stored.add(TAKEN);
});

class User {
  @IsEmail() @Rules('to_lower|unique:users,email') email!: string;
  @IsOptional() @IsString() @Rules('required_if:kind,company|max:9') vat?: string;
  @IsOptional() @IsString() kind?: string;
}

class Team {
  @ValidateNested({ each: true }) @Type(() => User) members!: User[];
}

class Nickname {
  @Rules('required|string|max:4') nick!: string;
}

class UpdateUser extends PartialType(IntersectionType(OmitType(User, ['vat']), Nickname)) {}

/** A controller whose routes have `@ValidateRequest()`, or only the types of their parameters. */
function users(declares: boolean) {
  const Declared = (type: new () => object): MethodDecorator =>
    declares ? ValidateRequest(type) : () => undefined;
  @Controller()
  class Users {
    @Post('users')
    @Declared(User)
    create(@Body() user: User) {
      return user;
    }

    @Patch('users')
    @Declared(UpdateUser)
    update(@Body() user: UpdateUser) {
      return user;
    }

    @Post('teams')
    @Declared(Team)
    team(@Body() team: Team) {
      return team;
    }
  }
  return Users;
}

const piping =
  (options?: ValidationPipeOptions): Setup['before'] =>
  (app) =>
    app.useGlobalPipes(new ValidationPipe(options));
const classValidator = { whitelist: true };

const WAYS: Record<string, Setup> = {
  "the app's own ValidationPipe": {
    controllers: [users(false)],
    options: { database },
    before: piping(classValidator),
  },
  '@ValidateRequest()': { controllers: [users(true)], options: { database, errorFormat: 'nest' } },
  'the option': { controllers: [users(true)], options: { database, errorFormat: 'nest', classValidator } },
  RulesPipe: {
    controllers: [users(false)],
    options: { database, errorFormat: 'nest' },
    before: (app) => app.useGlobalPipes(new RulesPipe()),
  },
  'RulesPipe behind ValidationPipe': {
    controllers: [users(false)],
    options: { database, errorFormat: 'nest' },
    before: (app) => app.useGlobalPipes(new ValidationPipe(classValidator), new RulesPipe()),
  },
};

describe.each(ADAPTERS)('on %s', (adapter) => {
  describe.each(Object.keys(WAYS))('both kinds of decorator, under %s', (way) => {
    let send: TestApp['send'];
    beforeAll(async () => void ({ send } = await start(adapter, WAYS[way])));
    const refusal = async (route: string, input: object) => {
      const { status, body } = await send(route, input);
      expect(status).toBe(400);
      return body.message;
    };

    it('are both checked, and the handler gets what the rules checked', async () => {
      expect((await send('POST /users', { email: 'Free@example.com', admin: true })).body).toEqual({
        email: FREE,
      });
      expect(asked).toEqual([[FREE]]);
      expect(await refusal('POST /users', { email: 'Taken@example.com' })).toEqual([
        expect.stringContaining('email'),
      ]);
    });

    it('leave the rules out where class-validator has refused', async () => {
      expect(await refusal('POST /users', { email: 'nobody' })).toEqual(['email must be an email']);
      expect(asked).toEqual([]);
    });

    it('read @IsOptional() as nullable', async () => {
      expect((await send('POST /users', { email: FREE, vat: null })).body).toEqual({
        email: FREE,
        vat: null,
      });
      expect(await refusal('POST /users', { email: FREE, kind: 'company' })).toEqual([
        expect.stringContaining('vat'),
      ]);
    });

    it('check blank text, and hand it on as it is', async () => {
      expect((await send('POST /users', { email: FREE, vat: '' })).body).toEqual({ email: FREE, vat: '' });
      expect(await refusal('POST /users', { email: FREE, vat: ' '.repeat(10) })).toHaveLength(1);
    });

    it('ask the database once for all nested objects, and name a path once', async () => {
      const members = [FREE, TAKEN, 'other@example.com'].map((email) => ({ email }));
      const [message, ...others] = await refusal('POST /teams', { members });
      expect([message.match(/members\.1\./g), others]).toEqual([['members.1.'], []]);
      expect(asked).toEqual([members.map(({ email }) => email)]);
    });

    it("pass through Nest's mapped types", async () => {
      expect((await send('PATCH /users', { nick: null, vat: 'x' })).body).toEqual({ nick: null });
      expect(await refusal('PATCH /users', { email: TAKEN, nick: 'too long' })).toHaveLength(2);
      expect(await refusal('PATCH /users', { email: '' })).toEqual(['email must be an email']);
    });
  });
});

/** Starts an app with one route that takes this class. */
async function serve(type: new () => object, setup: Setup = {}, declares = true) {
  @Controller()
  class One {
    @Post()
    take(@Body() body: unknown) {
      return body;
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], One.prototype, 'take');
  if (declares)
    ValidateRequest(type)(One.prototype, 'take', Object.getOwnPropertyDescriptor(One.prototype, 'take')!);
  const { send } = await start('express', { ...setup, controllers: [One] });
  return (body: unknown, headers?: Record<string, string>) => send('POST /', body, headers);
}

class Old {
  @Transform(({ value }) => (value === undefined ? value : value.concat('!')))
  @IsString()
  @MaxLength(4)
  name!: string;
}

class New {
  @Rules('required|integer') qty!: number;
}

describe('a class-validator DTO among rules', () => {
  class Holder {
    @Rules(() => Old) thunk?: Old;
    @Rules('array', () => Old) list?: Old[];
    @Rules('nullable') @Type(() => Old) typed?: object;
    @Rules('nullable') declared?: Old;
    @Rules([Rule.shape({ inner: Rule.shape(Old) })]) shape?: { inner?: Old };
    @Rules(['object', Rule.each(Old)]) each?: Record<string, Old>;
    @Rules([Rule.variant('type', { old: Old, new: New })]) variant?: Old | New;
    @Rules([Rule.validateNested(() => Old)]) @Type(() => Old) open?: unknown;
  }
  const holding = (old: object) => ({
    thunk: old,
    list: [old],
    typed: old,
    declared: old,
    shape: { inner: old },
    each: { key: old },
    variant: { ...old, type: 'old' },
    open: [[old]],
  });

  it('is transformed once, stripped and checked, wherever it stands', async () => {
    const post = await serve(Holder);
    expect((await post(holding({ name: 'Kim', admin: true }))).body).toEqual(holding({ name: 'Kim!' }));
    expect(failed(await post(holding({ name: 'Kimberly' })))).toEqual(
      ['thunk', 'list.0', 'typed', 'declared', 'shape.inner', 'each.key', 'variant', 'open.0.0'].map(
        (at) => `${at}.name`,
      ),
    );
    expect((await post({ variant: { type: 'new', qty: '2' } })).body).toEqual({
      variant: { type: 'new', qty: 2 },
    });
  });

  it.each([[null], [''], [5], [[]], [{ name: 5 }]])('refuses %j in its place', async (item) => {
    const post = await serve(Holder);
    expect(failed(await post({ list: [item] }))).toEqual([expect.stringMatching(/^list\.0/)]);
  });

  it("keeps to the options of the app's pipe", async () => {
    const post = await serve(
      Holder,
      { before: piping({ whitelist: true, forbidNonWhitelisted: true }) },
      false,
    );
    expect((await post(holding({ name: 'Kim' }))).status).toBe(201);
    const { body } = await post({ list: [{ name: 'Kim', admin: true }] });
    expect(body.message).toEqual(['list.0.property admin should not exist']);
  });

  it('stops the boot where only the engine could tell that it applies', async () => {
    class Either {
      @Rules([Rule.anyOf([Old, 'string'])]) value?: unknown;
    }
    await expect(serve(Either)).rejects.toThrow(/Old\.name would never run/);
  });
});

describe('a DTO with rules under class-validator', () => {
  class Cat {
    @IsString() type!: string;
    @Rules('required|integer|max:9') lives!: number;
  }
  class Dog {
    @IsString() type!: string;
    @Rules('required|string') breed!: string;
  }
  const discriminator = {
    property: 'type',
    subTypes: [
      { name: 'cat', value: Cat },
      { name: 'dog', value: Dog },
    ],
  };
  class Home {
    @ValidateNested() @Type(() => New) line?: New;
    @ValidateNested() untyped?: New;
    @IsOptional() @Type(() => New) unwalked?: New;
    @ValidateNested() @Type(() => Object, { discriminator, keepDiscriminatorProperty: true }) pets?: object[];
    @ValidateNested() @Type(() => Home) next?: Home;
    @ValidateNested() @Type(() => New) byName?: Map<string, New>;
  }
  const home = (qty: unknown) => ({
    line: { qty },
    untyped: { qty },
    unwalked: { qty },
    next: { next: { line: { qty } } },
  });

  it('is checked and converted, wherever it stands', async () => {
    const post = await serve(Home);
    expect((await post(home('2'))).body).toEqual(home(2));
    expect(failed(await post(home('x')))).toEqual([
      'line.qty',
      'untyped.qty',
      'unwalked.qty',
      'next.next.line.qty',
    ]);
    const pets = [{ type: 'cat', lives: 10 }, { type: 'dog' }];
    expect(failed(await post({ pets }))).toEqual(['pets.0.lives', 'pets.1.breed']);
    expect(failed(await post({ byName: { first: { qty: 'x' } } }))).toEqual(['byName.first.qty']);
  });

  it('stops the boot for a mistake in its rules, or a missing database', async () => {
    class Wrong {
      @Rules('requird' as string) name!: string;
    }
    class Outer {
      @ValidateNested() @Type(() => Wrong) inner!: Wrong;
    }
    await expect(serve(Outer)).rejects.toThrow(/Wrong.*"name".*requird/);
    await expect(serve(Team, { before: piping() }, false)).rejects.toThrow(/Team.*database/s);
  });
});

describe('one property', () => {
  it("adds a subclass's rules to the decorators of its base, and the other way round", async () => {
    class Base {
      @IsEmail() email!: string;
      @Rules('ends_with:.pt') site?: string;
    }
    class Child extends Base {
      @Rules('starts_with:a') declare email: string;
      @MaxLength(6) declare site?: string;
    }
    const post = await serve(Child);
    expect(failed(await post({ email: 'a', site: 'a.es' }))).toEqual(['email', 'site']);
    expect(failed(await post({ email: FREE, site: 'longer.pt' }))).toEqual(['email', 'site']);
    expect((await post({ email: 'a@example.com', site: 'a.pt' })).status).toBe(201);
  });

  it('has no rules while its @ValidateIf() is false, and keeps them whatever the groups', async () => {
    class Parcel {
      @ValidateIf((parcel) => parcel.by === 'post', { always: true }) @Rules('required') street?: string;
      @IsString({ groups: ['other'] }) by?: string;
    }
    const post = await serve(Parcel, { options: { classValidator: { groups: ['create'] } } });
    expect((await post({ by: 1 })).status).toBe(201);
    expect(failed(await post({ by: 'post' }))).toEqual(['street']);
  });

  it('skips blank text as ever where @IsOptional() is all that stands beside the rules', async () => {
    class Search {
      @IsOptional() @Rules('integer') page?: number;
      @IsOptional() @Rules('string') text?: string;
    }
    const post = await serve(Search);
    expect((await post({ page: '', text: '' })).body).toEqual({ text: '' });
    expect((await post({ page: '2', text: null })).body).toEqual({ page: 2, text: null });
  });

  it('lets its rules read a key that has no decorator, and that the handler does not get', async () => {
    class Reset {
      @IsString() @Rules('confirmed') pin!: string;
      @Rules('required_if:by,sms') phone?: string;
    }
    const pins = { pin: '1', pin_confirmation: '1' };
    const strips = await serve(Reset);
    expect((await strips({ ...pins, by: 'mail' })).body).toEqual({ pin: '1' });
    expect(failed(await strips({ ...pins, pin: '2', by: 'sms' }))).toEqual(['pin', 'phone']);
    const forbids = await serve(
      Reset,
      { before: piping({ whitelist: true, forbidNonWhitelisted: true }) },
      false,
    );
    expect((await forbids(pins)).body).toEqual({ pin: '1' });
    expect((await forbids({ ...pins, by: 'mail' })).body.message).toEqual(['property by should not exist']);
  });

  it('is converted for the handler of a pipe that hands on what was sent', async () => {
    const post = await serve(Team, { options: { database }, before: piping() }, false);
    const { body } = await post({ members: [{ email: 'FREE@example.com', extra: 1 }], extra: 2 });
    expect(body).toEqual({ members: [{ email: FREE, extra: 1 }], extra: 2 });
  });
});

describe("the app's own ValidationPipe", () => {
  it('gives rules the request, its language and blank text', async () => {
    class Note {
      @IsString() @Rules('min:2') text!: string;
      authorize({ headers }: RequestContext) {
        return headers['x-banned'] === undefined;
      }
    }
    const post = await serve(Note, { before: piping() }, false);
    const [english, german] = [
      await post({ text: '' }),
      await post({ text: '' }, { 'accept-language': 'de' }),
    ];
    expect([english.status, german.status]).toEqual([400, 400]);
    expect(german.body).not.toEqual(english.body);
    expect((await post({ text: 'ok' }, { 'x-banned': '1' })).status).toBe(403);
  });

  it('answers a lost race as it would have answered the rule', async () => {
    @Controller()
    class Racing {
      @Post()
      create(@Body() { email }: User) {
        stored.add(email);
        const detail = `Key (email)=(${email}) already exists.`;
        throw Object.assign(new Error('duplicate key'), {
          code: '23505',
          table: 'users',
          severity: 'ERROR',
          detail,
        });
      }
    }
    const before = piping({ errorHttpStatusCode: 409 });
    const { send } = await start('express', { controllers: [Racing], options: { database }, before });
    const [lost, late] = [await send('POST /', { email: FREE }), await send('POST /', { email: FREE })];
    expect([lost.status, lost.body]).toEqual([409, late.body]);
  });

  it('runs the rules as a subclass on one parameter, and inside ParseArrayPipe', async () => {
    class Own extends ValidationPipe {}
    @Controller()
    class Piped {
      @Post('one')
      one(@Body(Own) _user: User) {}

      @Post('many')
      many(@Body(new ParseArrayPipe({ items: User })) _users: User[]) {}
    }
    const { send } = await start('express', { controllers: [Piped], options: { database } });
    for (const [email, status] of [
      [FREE, 201],
      [TAKEN, 400],
    ] as const) {
      expect((await send('POST /one', { email })).status).toBe(status);
      expect((await send('POST /many', [{ email }])).status).toBe(status);
    }
  });

  it('leaves a DTO with only rules to a RulesPipe beside it', async () => {
    const before: Setup['before'] = (app) =>
      app.useGlobalPipes(new ValidationPipe({ whitelist: true }), new RulesPipe());
    const post = await serve(New, { before }, false);
    expect(failed(await post({ qty: 'x' }))).toEqual(['qty']);
    expect((await post({ qty: '2' })).body).toEqual({ qty: 2 });
  });
});

describe('the classValidator option', () => {
  it('keeps a DTO with only rules stripped and converted', async () => {
    const post = await serve(New, {
      options: { classValidator: { errorHttpStatusCode: 409 }, errorFormat: 'nest' },
    });
    expect((await post({ qty: '2', admin: true })).body).toEqual({ qty: 2 });
    expect((await post({ qty: 'x' })).status).toBe(409);
    expect((await post([])).status).toBe(409);
  });

  it("throws the pipe's own exception, for a rule set too", async () => {
    @Catch(BadRequestException)
    class Teapot {
      catch(exception: BadRequestException, host: ArgumentsHost) {
        host.switchToHttp().getResponse().status(418).json(exception.getResponse());
      }
    }
    @Controller()
    @UseFilters(Teapot)
    class Lines {
      @Post()
      @ValidateRequest({ 'lines.*.qty': 'required|integer' })
      create() {}
    }
    const { send } = await start('express', {
      controllers: [Lines],
      options: { classValidator: {}, errorFormat: 'nest' },
    });
    const { status, body } = await send('POST /', { lines: [{}] });
    expect([status, body.message]).toEqual([418, [expect.stringMatching(/^[^.]*lines\.0\.qty[^.]*\.$/)]]);
  });

  it('answers two DTOs on one query as two pipes do', async () => {
    class Page {
      @Type(() => Number) @IsInt() page!: number;
    }
    class Filter {
      @IsString() name!: string;
    }
    const app = async (declares: boolean, setup: Setup) => {
      const Declared = (type: new () => object): MethodDecorator =>
        declares ? ValidateRequest(type) : () => undefined;
      @Controller()
      class List {
        @Get()
        @Declared(Page)
        @Declared(Filter)
        list(@Query() page: Page, @Query() filter: Filter) {
          return { page, filter };
        }
      }
      return start('fastify', { ...setup, controllers: [List] });
    };
    const options = { whitelist: true, transform: true };
    const pipe = await app(false, { options: null, before: piping(options) });
    const ours = await app(true, { options: { classValidator: options, errorFormat: 'nest' } });
    for (const query of ['page=2&name=a&x=1', 'page=2', 'name=a', '']) {
      const [expected, actual] = [await pipe.send(`GET /?${query}`), await ours.send(`GET /?${query}`)];
      expect([actual.status, actual.body]).toEqual([expected.status, expected.body]);
    }
  });

  it.each([undefined, { transform: true }])(
    'lets rules check a file beside the other decorators (%j)',
    async (options) => {
      class Avatar {
        @IsString() title!: string;
        @Rules('required|image') photo!: unknown;
      }
      @Controller()
      class Avatars {
        @Post()
        @ValidateRequest(Avatar)
        @UseInterceptors(FileInterceptor('photo'))
        create(@Body() { title, photo }: Avatar) {
          return [title, Object(photo).mimetype];
        }
      }
      const { send } = await start('express', {
        controllers: [Avatars],
        options: { classValidator: options },
      });
      const form = (bytes: BlobPart) => {
        const data = new FormData();
        data.set('title', 'Me');
        data.set('photo', new Blob([bytes]), 'me');
        return data;
      };
      expect((await send('POST /', form(png(2, 2)))).body).toEqual(['Me', 'image/png']);
      expect(failed(await send('POST /', form('text')))).toEqual(['photo']);
    },
  );

  it('refuses a value that a @Transform cannot take', async () => {
    const post = await serve(Old, { options: { classValidator: {}, errorFormat: 'nest' } });
    expect((await post({ name: 5 })).status).toBe(400);
  });

  it('stops the boot when it is given a pipe', async () => {
    const options = { classValidator: new ValidationPipe() as object };
    await expect(serve(Old, { options })).rejects.toThrow('takes the options of ValidationPipe');
  });
});
