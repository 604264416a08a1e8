import 'reflect-metadata';
import { ParseArrayPipe, ValidationPipe, type ArgumentMetadata } from '@nestjs/common';
import { expect, it } from 'vitest';
import { itemTypeOf, membersOf, runnerOf, typeCheckedBy } from '../../lib/host/nest/validation-pipe.js';
import { Rules } from '../../lib/index.js';

class Paint {
  @Rules('required|in:teal') shade!: string;
}

const body = { type: 'body', metatype: Paint } as const;

it("finds a pipe's options, and the class that it checks", () => {
  const transformOptions = { enableImplicitConversion: true };
  const pipe = new ValidationPipe({ whitelist: true, transformOptions });
  expect(membersOf(pipe)).toMatchObject({ transformOptions, validatorOptions: { whitelist: true } });
  expect(typeCheckedBy(pipe, body)).toBe(Paint);
  expect(typeCheckedBy(pipe, { ...body, type: 'custom' })).toBeUndefined();
  expect(typeCheckedBy(new ValidationPipe({ expectedType: Paint }), { type: 'body' })).toBe(Paint);
  expect(itemTypeOf(new ParseArrayPipe({ items: Paint }))).toBe(Paint);
});

it("runs Nest's own transform with other steps, and leaves the pipe as it is", async () => {
  const pipe = new ValidationPipe();
  const own = { ...pipe };
  const steps = {
    validate: (object: object) => [object],
    exceptionFactory: (errors: object[]) => ({ errors }),
  };
  await expect(runnerOf(pipe)(steps, {}, body)).rejects.toEqual({ errors: [expect.any(Paint)] });
  expect({ ...pipe }).toEqual(own);
});

it('runs the rules under a subclass whose methods read private fields', async () => {
  class Choosy extends ValidationPipe {
    #calls = 0;
    override toValidate(metadata: ArgumentMetadata) {
      return this.#calls >= 0 && super.toValidate(metadata);
    }
    override validate(object: object, options?: object) {
      this.#calls++;
      return super.validate(object, options);
    }
    get calls() {
      return this.#calls;
    }
  }
  const pipe = new Choosy({ whitelist: true });
  expect(await pipe.transform({ shade: 'teal', more: 1 }, body)).toEqual({ shade: 'teal' });
  await expect(pipe.transform({ shade: 'raw' }, body)).rejects.toMatchObject({ status: 400 });
  expect(pipe.calls).toBe(2);
});
