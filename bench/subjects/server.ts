import 'reflect-metadata';
import {
  Body,
  Controller,
  type ModuleMetadata,
  Module,
  type PipeTransform,
  Post,
  type Type,
  ValidationPipe,
} from '@nestjs/common';
import { OURS } from '../harness/case.js';
import { orderRules, signUpRules } from '../workloads/index.js';
import { listen, type Listening, type Platform } from './listen.js';

type Form = 'signUp' | 'order';

/** What a way of validating adds to the one route that all servers have. */
interface Wiring {
  imports?: ModuleMetadata['imports'];
  decorator?: MethodDecorator;
  pipe?: PipeTransform;
  dto?: Type;
}

const wirings: Record<string, (form: Form) => Promise<Wiring>> = {
  unvalidated: async () => ({}),

  async [OURS](form) {
    const { RuleBaseModule, ValidateRequest } = await import('nestjs-rulebase');
    class FormRequest {
      rules(): typeof signUpRules | typeof orderRules {
        // A new object on each request, as a literal in `rules()` would be.
        return form === 'signUp' ? { ...signUpRules } : { ...orderRules };
      }
    }
    return { imports: [RuleBaseModule.forRoot()], decorator: ValidateRequest(FormRequest) };
  },

  async ValidationPipe(form) {
    const { Order, SignUp } = await import('../libraries/class-validator.js');
    return {
      pipe: new ValidationPipe({ whitelist: true, transform: true }),
      dto: form === 'signUp' ? SignUp : Order,
    };
  },

  async 'nestjs-zod'(form) {
    const { createZodDto, ZodValidationPipe } = await import('nestjs-zod');
    const { schemaOf } = await import('../libraries/zod.js');
    return { pipe: new ZodValidationPipe(), dto: createZodDto(schemaOf(form)) };
  },
};

export interface Server extends Listening {
  /** What the handler was last given. */
  received(): unknown;
}

export async function create(name: string, platform: Platform, form: Form): Promise<Server> {
  const { imports, decorator = (): void => {}, pipe, dto = Object } = await wirings[name](form);
  let received: unknown;

  @Controller()
  class FormController {
    @Post()
    @decorator
    submit(@Body() body: unknown): object {
      received = body;
      return { saved: true };
    }
  }
  // What the compiler writes for `body: Dto`.
  Reflect.defineMetadata('design:paramtypes', [dto], FormController.prototype, 'submit');

  @Module({ imports, controllers: [FormController] })
  class AppModule {}

  const server = await listen(AppModule, platform, (app) => pipe && app.useGlobalPipes(pipe));
  return { ...server, received: () => received };
}
