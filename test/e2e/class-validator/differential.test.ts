import {
  Body,
  Controller,
  Get,
  Post,
  Query,
  ValidationPipe,
  type ValidationPipeOptions,
} from '@nestjs/common';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RulesPipe, ValidateRequest } from '../../../lib/index.js';
import { ADAPTERS, start, type Adapter, type Client, type Setup } from '../app.js';
import { classOf, exactly, inputs, OPTIONS, shapes, type Shape } from './generated.js';
import { seeded } from '../../seed.js';

const SEED = seeded(14);

function controllerOf(all: Shape[], moves: boolean, declares: boolean) {
  @Controller()
  class Echo {}
  for (const [index, shape] of all.entries()) {
    const type = classOf(shape, moves);
    for (const [Verb, From] of [
      [Post, Body],
      [Get, Query],
    ] as const) {
      const key = `${Verb === Post ? 'post' : 'get'}${index}`;
      const descriptor = {
        value: (argument: unknown) => ({ argument: exactly(argument) }),
        writable: true,
        configurable: true,
      };
      Object.defineProperty(Echo.prototype, key, descriptor);
      Reflect.defineMetadata('design:paramtypes', [type], Echo.prototype, key);
      From()(Echo.prototype, key, 0);
      if (declares) ValidateRequest(type)(Echo.prototype, key, descriptor);
      Verb(`${index}`)(Echo.prototype, key, descriptor);
    }
  }
  return Echo;
}

function appsOf(all: Shape[], classValidator: ValidationPipeOptions): Record<string, Setup> {
  const options = { classValidator, errorFormat: 'nest' } as const;
  const piped: Setup['before'] = (app) => app.useGlobalPipes(new ValidationPipe(classValidator));
  const app = (moves: boolean, declares: boolean, rest: Setup) => ({
    controllers: [controllerOf(all, moves, declares)],
    ...rest,
  });
  return {
    'the pipe': app(false, false, { options: null, before: piped }),
    'the option': app(false, true, { options }),
    'the option beside the pipe': app(false, true, { options, before: piped }),
    'the option, half moved': app(true, true, { options }),
    'RulesPipe, half moved': app(true, false, {
      options,
      before: (app) => app.useGlobalPipes(new RulesPipe()),
    }),
    'the pipe, half moved': app(true, false, { before: piped }),
    'the pipe, half moved, with no module': app(true, false, { options: null, before: piped }),
  };
}

async function answer({ send }: Client, route: string, input: unknown) {
  const { status, body } = await send(route, input === undefined ? undefined : JSON.stringify(input));
  return { status, body };
}

function queryOf(input: object) {
  return new URLSearchParams(
    Object.entries(input).flatMap(([key, value]) =>
      [value]
        .flat()
        .flatMap((item) => (item === undefined || typeof item === 'object' ? [] : [[key, `${item}`]])),
    ),
  );
}

describe.each(OPTIONS.map((options, index) => [index, ADAPTERS[index % 2] as Adapter, options] as const))(
  'with the options numbered %i, on %s',
  (number, adapter, options) => {
    it('gives the status, the body and the argument of ValidationPipe', async () => {
      const seed = SEED + number;
      const all = fc.sample(shapes(), { seed, numRuns: 6 });
      const clients: [string, Client][] = [];
      for (const [name, setup] of Object.entries(appsOf(all, options)))
        clients.push([name, await start(adapter, setup)]);
      const [[, pipe], ...others] = clients;
      const verdicts = new Set<boolean>();

      for (const [index, shape] of all.entries()) {
        for (const [at, input] of fc.sample(inputs(shape), { seed, numRuns: 8 }).entries()) {
          // Express refuses such a body itself, unless the module has asked it not to.
          if (adapter === 'express' && input !== undefined && (typeof input !== 'object' || input === null))
            continue;
          const isQuery = at % 4 === 3;
          const route = isQuery ? `GET /${index}?${queryOf(input ?? {})}` : `POST /${index}`;
          const sent = isQuery ? undefined : input;
          const expected = await answer(pipe, route, sent);
          verdicts.add(expected.status < 300);
          expect(expected.status).toBeLessThan(500);
          for (const [name, client] of others) {
            const story = JSON.stringify({ name, route, sent, shape });
            expect(await answer(client, route, sent), story).toEqual(expected);
          }
        }
      }
      expect(verdicts.size).toBe(2);
    });
  },
);
