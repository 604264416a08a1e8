import { Controller, Logger, Post } from '@nestjs/common';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Rule, Rules, Validated, ValidateRequest } from '../../lib/index.js';
import { ADAPTERS, failed, start } from './app.js';

const event = Rule.variant('kind', { paid: { cents: 'required|integer' }, void: {} });

@Controller()
@ValidateRequest({ mapped: event })
class Hooks {
  @Post('direct')
  @ValidateRequest(event)
  direct(@Validated() data: unknown) {
    return data;
  }

  @Post('returned')
  @ValidateRequest({ rules: () => event })
  returned(@Validated() data: unknown) {
    return data;
  }

  @Post('mapped')
  mapped(@Validated() data: unknown) {
    return data;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('takes a variant as the whole body', async () => {
    const { send } = await start(adapter, { controllers: [Hooks] });
    for (const route of ['POST /direct', 'POST /returned', 'POST /mapped']) {
      expect((await send(route, { kind: 'paid', cents: '5', more: 1 })).body).toEqual({
        kind: 'paid',
        cents: 5,
      });
      expect(failed(await send(route, { kind: 'paid' }))).toEqual(['cents']);
      expect(failed(await send(route, {}))).toEqual(['kind']);
    }
  });
});

it('warns at boot of a misspelt reference, in a rule set, a request class and a DTO', async () => {
  class Pay {
    rules() {
      return { sentOn: 'date', paidOn: 'date|after:sentAt' };
    }
  }

  class Stay {
    @Rules('date') from!: Date;
    @Rules('date|after:form') to!: Date;
  }

  @Controller()
  class Invoices {
    @Post('a') @ValidateRequest({ low: 'integer', high: 'gt:lwo' }) range() {}
    @Post('b') @ValidateRequest(Pay) pay() {}
    @Post('c') @ValidateRequest(Stay) stay() {}
    @Post('d') @ValidateRequest({ low: 'integer', high: 'gt:low' }) fine() {}
  }

  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await start('express', { controllers: [Invoices] });
  expect(warn.mock.calls.map(([text]) => text)).toEqual([
    expect.stringMatching(/Invoices.range.*"lwo".*Did you mean "low"/),
    expect.stringMatching(/Invoices.pay.*"sentAt".*Did you mean "sentOn"/),
    expect.stringMatching(/Invoices.stay.*"form".*Did you mean "from"/),
  ]);
});
