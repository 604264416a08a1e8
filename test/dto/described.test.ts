import { createRequire } from 'node:module';
import { ApolloDriver } from '@nestjs/apollo';
import { Controller, Get } from '@nestjs/common';
import {
  Args,
  ArgsType,
  Extensions,
  Field,
  GraphQLModule,
  GraphQLSchemaHost,
  InputType,
  Int,
  ObjectType,
  PickType,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type * as graphql from 'graphql';
import { expect, it } from 'vitest';
import { merge, omit, partial, pick, Rules, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { start } from '../e2e/app.js';

// The copy that Nest loads, which is not the one that an import gives here.
const { printType }: typeof graphql = createRequire(import.meta.url)('graphql');

it("keeps what Swagger's decorators and its plugin say", async () => {
  class Base {
    @ApiProperty({ example: 'A-1' }) @Rules('required|string') sku!: string;
  }
  class Product extends Base {
    @ApiProperty({ type: [String], default: [] }) @Rules('array') tags!: string[];
    @Rules('required|integer') stock!: number;

    static _OPENAPI_METADATA_FACTORY() {
      return { stock: { required: true, type: () => Number, description: 'In the shop.' } };
    }
  }
  class Note {
    @ApiProperty() @Rules('string') note!: string;
  }
  class Patch extends partial(omit(Product, 'sku')) {}
  class Noted extends merge(pick(Product, 'sku'), Note) {}

  @Controller()
  class Products {
    @Get('a') @ApiOkResponse({ type: Patch }) patch() {}
    @Get('b') @ApiOkResponse({ type: Noted }) noted() {}
    @Get('c') @ApiOkResponse({ type: Product }) product() {}
  }
  const { app } = await start('express', { controllers: [Products] });
  const schemas = SwaggerModule.createDocument(app, new DocumentBuilder().build()).components?.schemas;
  expect(schemas?.Patch).toEqual({
    type: 'object',
    properties: {
      tags: { type: 'array', items: { type: 'string' } },
      stock: { type: 'number', description: 'In the shop.' },
    },
  });
  expect(schemas?.Noted).toEqual({
    type: 'object',
    properties: { sku: { type: 'string', example: 'A-1' }, note: { type: 'string' } },
    required: ['sku', 'note'],
  });
  expect(schemas?.Product).toMatchObject({ required: ['sku', 'tags', 'stock'] });
});

it('keeps GraphQL fields, their rules and authorize()', async () => {
  @InputType({ isAbstract: true })
  class Titled {
    @Field({ description: 'Shown first.' })
    @Extensions({ role: 'editor' })
    @Rules('required|min:3')
    title!: string;
  }
  @InputType()
  @ObjectType('Post')
  class CreatePost extends Titled {
    @Field(() => [Int], { nullable: 'items' }) @Rules('array') tags!: number[];
    @Field(() => Int, { defaultValue: 1 }) @Rules('integer') rank!: number;

    authorize({ headers }: RequestContext) {
      return headers['x-user'] !== 'banned';
    }
  }
  @InputType()
  class UpdatePost extends partial(CreatePost) {}
  @InputType()
  class Ranking extends omit(CreatePost, 'title') {}
  @InputType()
  class ByNest extends PickType(partial(CreatePost), ['rank']) {}
  @ArgsType()
  class Search extends pick(CreatePost, 'title') {}
  @ObjectType()
  class Teaser extends pick(CreatePost, 'rank') {}

  @Resolver()
  class Posts {
    @Query(() => String)
    @ValidateRequest(UpdatePost)
    update(@Args('input') input: UpdatePost) {
      return JSON.stringify(input);
    }

    @Query(() => Teaser)
    others(@Args() _search: Search, @Args('a') _a: Ranking, @Args('b') _b: CreatePost) {}
  }
  const { app, send } = await start('express', {
    imports: [
      GraphQLModule.forRoot({
        driver: ApolloDriver,
        autoSchemaFile: true,
        buildSchemaOptions: { orphanedTypes: [ByNest] },
      }),
    ],
    providers: [Posts],
  });
  const { schema } = app.get(GraphQLSchemaHost);
  const printed = (name: string) => printType(schema.getType(name)!).replace(/\s+/g, ' ');
  expect(['UpdatePost', 'Ranking', 'ByNest', 'Teaser', 'CreatePost'].map(printed)).toEqual([
    'input UpdatePost { """Shown first.""" title: String tags: [Int] rank: Int }',
    'input Ranking { tags: [Int]! rank: Int! = 1 }',
    'input ByNest { rank: Int }',
    'type Teaser { rank: Int! }',
    'input CreatePost { """Shown first.""" title: String! tags: [Int]! rank: Int! = 1 }',
  ]);
  expect(printed('Query')).toContain('title: String!');
  // Under Nest 10 no inherited field has its extensions, so the source is the measure.
  const extensionsIn = (name: string) =>
    (schema.getType(name) as graphql.GraphQLInputObjectType).getFields().title.extensions;
  expect(extensionsIn('UpdatePost')).toEqual(extensionsIn('CreatePost'));

  const update = async (input: string, headers = {}) =>
    (await send('POST /graphql', { query: `{ update(input: ${input}) }` }, headers)).body;
  expect((await update('{ tags: [1] }')).data).toEqual({ update: '{"tags":[1]}' });
  expect(JSON.stringify(await update('{ title: "a" }'))).toContain('at least 3');
  expect(JSON.stringify(await update('{}', { 'x-user': 'banned' }))).toContain('FORBIDDEN');
});
