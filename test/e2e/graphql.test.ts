import { ApolloDriver } from '@nestjs/apollo';
import { ValidationPipe } from '@nestjs/common';
import {
  Args,
  Field,
  GraphQLModule,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { beforeAll, expect, it } from 'vitest';
import { Rules, Validated, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { start, type TestApp } from './app.js';

@InputType()
class PostInput {
  @Field() @Rules('required|trim|min:3') title!: string;

  authorize({ headers }: RequestContext) {
    return headers['x-user'] !== 'banned';
  }
}

@ObjectType()
class Post {
  @Field() title!: string;
}

@Resolver(() => Post)
class Posts {
  @Query(() => Post)
  @ValidateRequest({ search: 'trim|min:2' })
  find(@Args('search') search: string, @Args('page', { type: () => Int }) page: number) {
    return { title: `${search}/${page}` };
  }

  @Mutation(() => Post)
  @ValidateRequest(PostInput)
  update(@Args('id') id: string, @Args('input') input: PostInput, @Validated('title') title: string) {
    return { title: `${id}/${title}/${input instanceof PostInput}` };
  }

  @Mutation(() => Post)
  @ValidateRequest({ title: 'trim|max:3' })
  byFields(@Args('input') input: PostInput) {
    return input;
  }

  @Mutation(() => Post)
  @ValidateRequest({ 'input.title': 'trim|max:3' })
  byPaths(@Args('input') input: PostInput) {
    return input;
  }

  @ResolveField(() => String)
  @ValidateRequest({ length: 'integer|max:9' })
  excerpt(@Args('length', { type: () => Int }) length: number) {
    return 'x'.repeat(length);
  }
}

const startWith = (fieldResolverEnhancers: 'guards'[]) =>
  start('express', {
    imports: [GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, fieldResolverEnhancers })],
    providers: [Posts],
    before: (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true })),
  });

let app: TestApp;
beforeAll(async () => {
  app = await startWith(['guards']);
});

const ask = async (query: string, headers?: Record<string, string>) =>
  (await app.send('POST /graphql', { query }, headers)).body;

const failedIn = async (query: string) => Object.keys((await ask(query)).errors[0].extensions.errors);

it('validates the arguments, and keeps a named one that has no rules', async () => {
  expect(await ask('{ find(search: " ab ", page: 2) { title } }')).toEqual({
    data: { find: { title: 'ab/2' } },
  });
  const { errors } = await ask('{ find(search: "a", page: 2) { title } }');
  expect(errors[0]).toMatchObject({
    message: expect.stringContaining('search'),
    extensions: { code: 'BAD_USER_INPUT', errors: { search: [errors[0].message] } },
  });
});

it('validates the argument whose type is the DTO', async () => {
  const mutation = (title: string) => `mutation { update(id: "1", input: { title: "${title}" }) { title } }`;
  expect((await ask(mutation(' abc '))).data.update.title).toBe('1/abc/true');
  expect(await failedIn(mutation('a'))).toEqual(['title']);
  expect((await ask(mutation('abc'), { 'x-user': 'banned' })).errors[0].extensions.code).toBe('FORBIDDEN');
});

it.each([
  ['byFields', 'title'],
  ['byPaths', 'input.title'],
])('takes rules for a lone input argument %s', async (name, path) => {
  const mutation = (title: string) => `mutation { ${name}(input: { title: "${title}" }) { title } }`;
  expect((await ask(mutation(' abc '))).data[name].title).toBe('abc');
  // The argument's own class is still checked by the global pipe.
  expect((await ask(mutation('ab'))).errors[0].extensions.originalError.message).toEqual([
    expect.stringContaining('3'),
  ]);
  expect(await failedIn(mutation('abcd'))).toEqual([path]);
});

it('checks a field resolver, and does not boot where Nest would skip that', async () => {
  expect(await failedIn('{ find(search: "ab", page: 1) { excerpt(length: 10) } }')).toEqual(['length']);
  await expect(startWith([])).rejects.toThrow(/Posts.excerpt.*fieldResolverEnhancers/);
});
