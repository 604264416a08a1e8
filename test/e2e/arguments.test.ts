import { ApolloDriver } from '@nestjs/apollo';
import { Args, GraphQLModule, Mutation, Resolver } from '@nestjs/graphql';
import { expect, it } from 'vitest';
import { ValidateRequest, type RequestContext, type RulesSource, type RuleSet } from '../../lib/index.js';
import { start } from './app.js';

const STATE = { state: 'in:draft,live' };

async function resolverOf(signature: string, rules: RulesSource) {
  const [first, second = 'unused'] = signature.match(/\w+(?=:)/g)!;
  @Resolver()
  class Posts {
    @Mutation('save')
    @ValidateRequest(rules as RuleSet)
    save(@Args(first) one: unknown, @Args(second) other: unknown) {
      return JSON.stringify([one, other]);
    }
  }
  const typeDefs = `input Post { state: String } input Author { name: String }
    type Query { ping: Int } type Mutation { save(${signature}): String }`;
  const { send } = await start('express', {
    imports: [GraphQLModule.forRoot({ driver: ApolloDriver, typeDefs })],
    providers: [Posts],
  });
  return async (args: string, headers?: Record<string, string>) => {
    const { data, errors } = (await send('POST /graphql', { query: `mutation { save(${args}) }` }, headers))
      .body;
    return errors ? Object.keys(errors[0].extensions.errors ?? { refused: true }) : JSON.parse(data.save);
  };
}

it('finds the argument that has the fields, by the schema', async () => {
  const withId = await resolverOf('id: ID, post: Post', STATE);
  expect(await withId('id: 1, post: { state: "raw" }')).toEqual(['state']);
  expect(await withId('id: 1, post: { state: "live" }')).toEqual(['1', { state: 'live' }]);
  const withAuthor = await resolverOf('author: Author, post: Post', STATE);
  expect(await withAuthor('author: { name: "a" }, post: { state: "raw" }')).toEqual(['state']);
  const list = await resolverOf('id: ID, posts: [Post]', { '*.state': STATE.state });
  expect(await list('posts: [{ state: "raw" }]')).toEqual(['0.state']);
});

it('goes by the rules of the request, not by those that the boot saw', async () => {
  const save = await resolverOf('id: ID, post: Post', {
    rules: ({ headers }: RequestContext) => (headers['x-strict'] === 'yes' ? STATE : { id: 'integer' }),
  });
  expect(await save('id: 1, post: { state: "raw" }', { 'x-strict': 'yes' })).toEqual(['state']);
  expect(await save('id: "a"')).toEqual(['id']);
});

it.each([
  ['from: Post, to: Post', STATE],
  ['id: ID, post: Post', { id: 'integer', ...STATE }],
])('stops the boot where the rules could be for more than one of (%s)', (signature, rules) =>
  expect(resolverOf(signature, rules)).rejects.toThrow(/Posts.save: .*could be any of the arguments/),
);
