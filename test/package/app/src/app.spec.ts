import { readFileSync } from 'node:fs';
import { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import request from 'supertest';
import { AppModule } from './app.module';

let app: INestApplication;

beforeAll(async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  app = module.createNestApplication();
  await app.listen(0, '127.0.0.1');
});

afterAll(() => app.close());

const post = (url: string) => request(app.getHttpServer()).post(url);

it('reads a date', async () => {
  const booking = { email: 'guest@example.com', seats: 2 };
  const { body } = await post('/bookings')
    .send({ ...booking, day: '19/11/2031' })
    .expect(201);
  expect(body.day).toBe('2031-11-19T00:00:00.000Z');
  await post('/bookings')
    .send({ ...booking, day: '2029-01-01' })
    .expect(422);
});

it('answers in the language of the request', async () => {
  const english = await post('/bookings').send({}).expect(422);
  const spanish = await post('/bookings').set('Accept-Language', 'es').send({}).expect(422);
  expect(spanish.body.errors.email).toEqual([expect.stringContaining('email')]);
  expect(spanish.body.errors.email).not.toEqual(english.body.errors.email);
});

it.each(['/photos', '/scans'])('judges an upload to %s by its content', async (url) => {
  await post(url).attach('photo', readFileSync('dot.png'), 'dot.txt').expect(201, { mimetype: 'image/png' });
  await post(url).attach('photo', Buffer.from('no picture'), 'dot.png').expect(422);
});
