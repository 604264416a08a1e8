import { Body, Controller, Get, Injectable, Logger, Param, Post, type ModuleMetadata } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { describe, expect, it, vi } from 'vitest';
import {
  Rule,
  RuleBaseModule,
  RuleDefinitionError,
  Rules,
  RulesPipe,
  Validated,
  ValidateRequest,
  type RequestContext,
  type RuleSet,
  type RulesSource,
  type ValidateRequestOptions,
} from '../../lib/index.js';
import { failed, start } from './app.js';

const TYPO: string = 'requierd|string';

function controllerWith(source: RulesSource, options?: ValidateRequestOptions) {
  @Controller()
  class Posts {
    @Post()
    @ValidateRequest(source as RuleSet, options)
    create() {}
  }
  return Posts;
}

const boot = (metadata: ModuleMetadata) => start('express', metadata);
const bootWith = (...args: Parameters<typeof controllerWith>) =>
  boot({ controllers: [controllerWith(...args)] });

describe('an unknown rule stops the boot, with the class, the field and the nearest name', () => {
  class Dto {
    @Rules(TYPO) title!: string;
  }
  class Plain {
    rules() {
      return { title: TYPO };
    }
  }
  class Async {
    async rules() {
      return { title: TYPO };
    }
  }
  class Live {
    rules({ user }: RequestContext<{ plan: { limit: number } }>) {
      return { body: `max:${user.plan.limit}`, title: TYPO };
    }
  }

  it.each([Dto, Plain, Async, Live])('in $name', async (source) => {
    const error = await bootWith(source).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RuleDefinitionError);
    expect(error.message).toMatch(new RegExp(`^${source.name} on Posts.create: .*"title".*"required"`));
  });

  it('inline', () => expect(bootWith({ title: TYPO })).rejects.toThrow(/Posts.create.*"title".*"required"/));

  it('in a pipe', async () => {
    @Controller()
    class Posts {
      @Get(':id')
      show(@Param('id', new RulesPipe(TYPO)) _id: string) {}
    }
    await expect(boot({ controllers: [Posts] })).rejects.toThrow(/Posts.show.*"id".*"required"/);
  });
});

describe('rules that need a request or a started app do not stop the boot', () => {
  it('with a value that is missing until then', async () => {
    class Limited {
      rules({ query }: RequestContext) {
        return {
          title: [`max:${query.max}`, `${query.rule ?? 'string'}`],
          tenant: Rule.unique('t').where('a', query.a as string),
        };
      }
    }
    await bootWith(Limited);
    class Sized {
      rules({ query }: RequestContext) {
        return { title: `nullable|max:${query.max}` };
      }
    }
    const { send } = await bootWith(Sized);
    expect(failed(await send('POST /?max=1', { title: 'ab' }))).toEqual(['title']);
  });

  it('with a provider that fills itself when the app starts', async () => {
    @Injectable()
    class Colours {
      all: string[] = [];
      onModuleInit() {
        this.all = ['red'];
      }
    }
    @Injectable()
    class Paint {
      constructor(private readonly colours: Colours) {}
      rules() {
        return { colour: `in:${this.colours.all.join()}`, coats: `max:${this.colours.all[0]?.length}` };
      }
    }
    const { send } = await boot({ controllers: [controllerWith(Paint)], providers: [Colours] });
    expect(failed(await send('POST /', { colour: 'blue' }))).toEqual(['colour']);
  });
});

describe('a wiring mistake stops the boot', () => {
  it('no module', () =>
    expect(start('express', { options: null, controllers: [controllerWith({})] })).rejects.toThrow(
      /RuleBaseModule.forRoot\(\)/,
    ));

  it('the module twice', () =>
    expect(boot({ imports: [RuleBaseModule.forRoot()] })).rejects.toThrow(/twice/));

  it('a name in the map that is no handler', async () => {
    @Controller()
    @ValidateRequest({ craete: { title: 'required' } })
    class Posts {
      @Post()
      create() {}
    }
    await expect(boot({ controllers: [Posts] })).rejects.toThrow(/Posts.craete.*no handler.*create/);
  });

  it("a service's method", async () => {
    @Injectable()
    class Importer {
      @ValidateRequest({ title: 'required' })
      run() {}
    }
    await expect(boot({ providers: [Importer] })).rejects.toThrow(/Importer.run.*no handler/);
    const made = { provide: 'importer', useFactory: () => new Importer() };
    await expect(boot({ providers: [made] })).rejects.toThrow(/Importer.run.*no handler/);
  });

  it('@Validated() with no rules', async () => {
    @Controller()
    class Posts {
      @Post()
      create(@Validated() _post: unknown) {}
    }
    await expect(boot({ controllers: [Posts] })).rejects.toThrow(/Posts.create.*no @ValidateRequest/);
  });

  it('two declarations for one source', async () => {
    @Controller()
    @ValidateRequest({ create: { a: 'required' } })
    class Posts {
      @Post()
      @ValidateRequest({ b: 'required' })
      create() {}
    }
    await expect(boot({ controllers: [Posts] })).rejects.toThrow(/two @ValidateRequest\(\) for its body/);
  });

  it("onFail: 'continue' with no result", () =>
    expect(bootWith({}, { onFail: 'continue' })).rejects.toThrow(/@ValidationResult/));

  it('a class with no rules', () => expect(bootWith(class Empty {})).rejects.toThrow(/Empty.*no rules/));

  it('an authorize that would never be asked', async () => {
    class Static {
      static authorize = () => false;
      rules = () => ({});
    }
    class Flag {
      authorize = false;
      rules = () => ({});
    }
    await expect(bootWith(Static)).rejects.toThrow(/Static on Posts.create: .*never be asked/);
    await expect(bootWith(Flag as never)).rejects.toThrow(/Flag on Posts.create: .*never be asked/);
  });

  it('an import that is undefined', () =>
    expect(bootWith(undefined as never)).rejects.toThrow(/Posts.create.*undefined/));

  it('an unknown source', () =>
    expect(bootWith({}, { source: 'cookies' as never })).rejects.toThrow(/no source/));

  it('an unknown error format', () =>
    expect(start('express', { options: { errorFormat: 'rails' as never } })).rejects.toThrow(/errorFormat/));

  it('a dependency that the module does not have', async () => {
    class Missing {}
    @Injectable()
    class Needy {
      constructor(readonly missing: Missing) {}
      rules() {
        return {};
      }
    }
    await expect(bootWith(Needy)).rejects.toThrow(/Needy.*Missing/s);
  });
});

it('warns of a DTO that nothing checks', async () => {
  class Dto {
    @Rules('required') title!: string;
  }
  @Controller()
  class Posts {
    @Post()
    create(@Body() _dto: Dto) {}
  }
  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  await start('express', { controllers: [Posts], before: (app) => app.useGlobalPipes(new RulesPipe()) });
  expect(warn).not.toHaveBeenCalled();
  await boot({ controllers: [Posts] });
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/Posts.create takes Dto/));
  @Controller()
  class Mismatched {
    @Post()
    @ValidateRequest({ other: 'required' })
    create(@Body() _dto: Dto) {}
  }
  await boot({ controllers: [Mismatched] });
  expect(warn).toHaveBeenLastCalledWith(expect.stringMatching(/Mismatched.create takes Dto/));
  warn.mockRestore();
});

it('warns once of rules that drop leading zeros', async () => {
  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  const pin = { pin: 'numeric|digits:6' };
  await boot({
    controllers: [controllerWith(pin), controllerWith(pin), controllerWith({ code: 'string|digits:6' })],
  });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^Posts.create: .*"pin".*"string\|digits:6"/)]]);
  warn.mockRestore();
});

it("uses a testing module's stand-in for a request class that is a provider", async () => {
  @Injectable()
  class Store {
    rules() {
      return { real: 'required' };
    }
  }
  const module = await Test.createTestingModule({
    imports: [RuleBaseModule.forRoot()],
    controllers: [controllerWith(Store)],
    providers: [Store],
  })
    .overrideProvider(Store)
    .useValue({ rules: () => ({ fake: 'required' }) })
    .compile();
  const app = module.createNestApplication();
  await app.listen(0, '127.0.0.1');
  const response = await fetch(await app.getUrl(), { method: 'POST' });
  expect(await response.json()).toMatchObject({ errors: { fake: [expect.any(String)] } });
  await app.close();
});
