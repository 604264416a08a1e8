import { ApolloDriver } from '@nestjs/apollo';
import { ValidationPipe } from '@nestjs/common';
import { Args, Field, GraphQLModule, InputType, PartialType, Query, Resolver } from '@nestjs/graphql';
import { IsEmail } from 'class-validator';
import { expect, it } from 'vitest';
import { Rules, ValidateRequest, type Database } from '../../../lib/index.js';
import { start } from '../app.js';

@InputType()
class Member {
  @Field() @IsEmail() @Rules('to_lower|unique:users,email') email!: string;
}

@InputType()
class Change extends PartialType(Member) {}

@Resolver()
class Members {
  @Query(() => String)
  piped(@Args('input') input: Change) {
    return `${input.email}`;
  }

  @Query(() => String)
  @ValidateRequest(Change)
  declared(@Args('input') input: Change) {
    return `${input.email}`;
  }
}

const database: Database = { find: async ({ rows }) => rows.map(([value]) => value === 'taken@example.com') };

it("checks both kinds of decorator on a resolver's input, and answers alike either way", async () => {
  const classValidator = { whitelist: true };
  const { send } = await start('express', {
    imports: [GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true })],
    providers: [Members],
    options: { database, classValidator, errorFormat: 'nest' },
    before: (app) => app.useGlobalPipes(new ValidationPipe(classValidator)),
  });
  for (const field of ['piped', 'declared']) {
    const ask = async (input: string) => {
      const { data, errors } = (await send('POST /graphql', { query: `{ ${field}(input: {${input}}) }` }))
        .body;
      return data?.[field] ?? errors[0].extensions.originalError.message;
    };
    expect(await ask('')).toBe('undefined');
    expect(await ask('email: "Free@example.com"')).toBe('free@example.com');
    expect(await ask('email: "nobody"')).toEqual(['email must be an email']);
    expect(await ask('email: "Taken@example.com"')).toEqual([expect.stringContaining('taken')]);
  }
});
