import 'reflect-metadata';
import { applyDecorators, Body, Controller, Module, Post } from '@nestjs/common';
import { Responds, Rule, RuleBaseModule, ValidateRequest } from 'nestjs-rulebase';
import { OURS } from '../harness/case.js';
import { datedRules, pageOf } from '../workloads/entities.js';
import { listen, type Listening, type Platform } from './listen.js';

const search = {
  text: 'required|string|max:50',
  page: 'required|integer|between:0,7',
  sort: 'in:name,score',
} as const;

export async function create(name: string, platform: Platform): Promise<Listening> {
  const pages = Array.from({ length: 8 }, (_, page) => pageOf(page, true));
  const answer = { users: ['required|array', Rule.each(datedRules)] } as const;
  const decorators = name === OURS ? [ValidateRequest(search), Responds(answer)] : [];

  @Controller()
  class SearchController {
    @Post()
    @applyDecorators(...decorators)
    search(@Body() { page }: { page: number }): object {
      return { users: pages[page] };
    }
  }

  @Module({ imports: name === OURS ? [RuleBaseModule.forRoot()] : [], controllers: [SearchController] })
  class AppModule {}

  return listen(AppModule, platform);
}
