import 'reflect-metadata';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Rules } from '../../lib/dto/rules-decorator.js';
import { testRequest } from '../../lib/testing.js';

const failedPaths = async (type: new () => object, input: unknown) =>
  Object.keys((await testRequest(type, input)).errors?.toJSON() ?? {});

class Address {
  @Rules('required|string') city!: string;
}

afterEach(() => void vi.unstubAllGlobals());

describe.each(['generated', 'interpreted'])('instances, %s', (mode) => {
  const build: typeof testRequest = (...args) => {
    const refuse = () => {
      throw new EvalError('Code generation from strings disallowed for this context');
    };
    if (mode === 'interpreted') vi.stubGlobal('Function', new Proxy(Function, { construct: refuse }));
    return testRequest(...args);
  };

  it('keep initialisers as defaults, and have no key for an absent field', async () => {
    class Page {
      @Rules('integer') size: number = 20;
      @Rules('array') tags: string[] = [];
      @Rules('nullable|string') cursor?: string | null;
      #secret = 'kept';
      get secret() {
        return this.#secret;
      }
    }
    const [first, second] = [
      (await build(Page, {})).data,
      (await build(Page, { size: '5', cursor: null })).data,
    ];
    expect(Object.entries(first!)).toEqual([
      ['size', 20],
      ['tags', []],
    ]);
    expect([second?.size, second?.cursor, second?.secret]).toEqual([5, null, 'kept']);
    expect(first?.tags).not.toBe(second?.tags);
  });

  it('take kept keys, but none that would hide a method or a checked property', async () => {
    class User {
      @Expose({ name: 'full_name' }) @Rules('string') name?: string;
      isAdmin() {
        return false;
      }
    }
    const input = JSON.parse('{"extra":1,"isAdmin":true,"name":5,"__proto__":{"a":1}}');
    const { data } = await build(User, input, { unknown: 'keep' });
    expect([Object.keys(data!), data instanceof User, data?.isAdmin()]).toEqual([
      ['extra', '__proto__'],
      true,
      false,
    ]);
  });
});

describe('rules', () => {
  it('come from the class, its properties and its base, whose rules a property replaces', async () => {
    class Base {
      @Rules('required') id!: string;
      @Rules('required') name?: string;
    }
    @Rules({ 'tags.*': 'integer' })
    class Child extends Base {
      @Rules('string') @Rules('max:2') override name?: string = undefined;
      tags?: number[];
    }
    expect(await failedPaths(Child, { tags: ['x'] })).toEqual(['id', 'tags.0']);
    expect(await failedPaths(Child, { id: '1', name: 'abc' })).toEqual(['name']);
    expect(await failedPaths(Base, {})).toEqual(['id', 'name']);
  });

  it('reach a nested DTO that is named, given by @Type, or only the type of the property', async () => {
    class Customer {
      @Rules('required', () => Address) named!: Address;
      @Rules('array') @Type(() => Address) listed?: Address[];
      @Rules('required') declared!: Address;
      @Type(() => Address) bare?: Address;
    }
    const wrong = { named: {}, listed: [{}], declared: { city: 1 }, bare: {} };
    expect(await failedPaths(Customer, wrong)).toEqual(
      expect.arrayContaining(['listed.0.city', 'declared.city', 'bare.city']),
    );
    const city = { city: 'X' };
    const { data } = await testRequest(Customer, { named: city, listed: [city], declared: city });
    expect([data?.named, data?.listed?.[0], data?.declared].map((each) => each instanceof Address)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('follow a DTO that holds itself', async () => {
    class Comment {
      @Rules('required') text!: string;
      @Rules('array', () => Comment) replies?: Comment[];
    }
    const input = { text: 'a', replies: [{ text: 'b', replies: [{}] }] };
    expect(await failedPaths(Comment, input)).toEqual(['replies.0.replies.0.text']);
  });
});

describe('class-transformer', () => {
  it('runs @Transform before the rules, on a copy', async () => {
    class Search {
      @Transform(({ value }) => value.split(',')) @Rules('array|max:2') tags?: string[];
    }
    class Outer {
      @Rules('array', () => Search) searches!: Search[];
    }
    const input = { searches: [{ tags: 'a,b' }, {}] };
    expect((await testRequest(Outer, input)).data).toEqual({ searches: [{ tags: ['a', 'b'] }, {}] });
    expect(input.searches[0].tags).toBe('a,b');
    expect(await failedPaths(Outer, { searches: [{ tags: 'a,b,c' }] })).toEqual(['searches.0.tags']);
  });

  it('reports a value that a transform cannot take, though the rules would', async () => {
    class Search {
      @Transform(({ value }) => value.split(',')) @Rules('array') tags?: string[];
    }
    const { errors } = await testRequest(Search, { tags: ['a'] });
    expect(errors?.issues).toMatchObject([
      { path: 'tags', rule: 'transform', message: expect.stringContaining('tags') },
    ]);
  });

  it('reads and reports a property by its exposed name, and lets rules name it either way', async () => {
    class User {
      @Expose({ name: 'first_name' }) @Rules('string') firstName?: string;
      @Rules('required_with:firstName') a?: string;
      @Rules('required_with:first_name') b?: string;
    }
    expect(await failedPaths(User, { first_name: 1 })).toEqual(['first_name', 'a', 'b']);
    const { data } = await testRequest(User, { first_name: 'x', a: '1', b: '1' }, { unknown: 'reject' });
    expect({ ...data }).toEqual({ firstName: 'x', a: '1', b: '1' });
  });

  it('applies @Type to what passed, and honours @Exclude', async () => {
    class Point {
      x!: number;
    }
    class Event {
      @Type(() => Date) @Rules('date_format:Y-m-d') day?: unknown;
      @Type(() => Boolean) @Rules('boolean') open?: boolean;
      @Type(() => Point) @Rules('object') point?: Point;
      @Exclude() @Rules('accepted') terms?: boolean;
    }
    const { data } = await testRequest(Event, {
      day: '2020-01-02',
      open: 'false',
      point: { x: 1 },
      terms: 'yes',
    });
    expect({ ...data }).toEqual({ day: new Date('2020-01-02'), open: false, point: expect.any(Point) });
  });

  it('picks a subtype by its discriminator', async () => {
    class Pet {
      @Rules('required|in:cat,dog') kind!: string;
    }
    class Cat extends Pet {
      @Rules('required|integer') lives!: number;
    }
    class Owner {
      @Type(() => Pet, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } })
      @Rules('array')
      pets!: Pet[];
    }
    expect(await failedPaths(Owner, { pets: [{ kind: 'cat' }, { kind: 'ox' }] })).toEqual([
      'pets.0.lives',
      'pets.1.kind',
    ]);
    expect((await testRequest(Owner, { pets: [{ kind: 'cat', lives: 9 }] })).data?.pets[0]).toBeInstanceOf(
      Cat,
    );
  });
});

describe('what would never be checked is refused', () => {
  it('a nested class that has no rules', async () => {
    class Plain {}
    class Outer {
      @Rules('required', () => Plain) inner!: Plain;
    }
    await expect(testRequest(Outer)).rejects.toThrow(/"inner".*Plain has no @Rules/);
  });

  it('a static property', () => {
    expect(() => (Rules('required') as PropertyDecorator)(Address, 'count')).toThrow(/Address.count/);
  });
});
