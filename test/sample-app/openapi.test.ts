import { Validator } from '@seriousme/openapi-schema-validator';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { acceptor, acceptorIn } from '../json-schema/ajv.js';
import { openShop, signUp, type Shop } from './shop.js';

let shop: Shop;

beforeAll(async () => void (shop = await openShop()));
afterAll(() => shop.close());

const document = async () => (await shop.send('GET /docs-json')).body;

it('serves Swagger UI', async () => {
  expect((await shop.send('GET /docs')).body).toContain('swagger-ui-bundle.js');
});

it('has a document that an OpenAPI validator accepts', async () => {
  expect(await new Validator().validate(await document())).toEqual({ valid: true });
});

it('documents what a route really takes and answers', async () => {
  const { requestBody, responses } = (await document()).paths['/users'].post;
  const takes = acceptorIn(await document(), requestBody.content['application/json'].schema);
  expect([takes(signUp('kim@example.com')), takes(signUp('kim'))]).toEqual([true, false]);
  const answers = acceptor(responses[422].content['application/json'].schema, 'openapi-3.0');
  expect(answers((await shop.send('POST /users', {})).body)).toBe(true);
});

it('documents the upload and who may make it', async () => {
  const { paths, components } = await document();
  const { requestBody, responses } = paths['/attachments'].post;
  expect(requestBody.content['multipart/form-data'].schema.$ref).toBe('#/components/schemas/StoreAttachment');
  expect(components.schemas.StoreAttachment.properties.file.format).toBe('binary');
  expect(Object.keys(responses)).toEqual(['201', '403', '422']);
});
