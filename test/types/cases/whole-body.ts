import { Infer, Rule, RulesPipe, Validated, ValidateRequest, type ValidatorService } from 'nestjs-rulebase';
import { validateRequest } from 'nestjs-rulebase/middleware';
import { testRequest } from 'nestjs-rulebase/testing';
import { same } from './same.js';

const event = Rule.variant('kind', { paid: { cents: 'required|integer' }, void: {} });
type Event = { kind: 'paid'; cents: number } | { kind: 'void' };

class Receive {
  rules() {
    return event;
  }
}
same<Infer<typeof event>, Event>();
same<Infer<Receive>, Event>();

@ValidateRequest({ mapped: event })
export class Hooks {
  @ValidateRequest(event)
  named(@Validated() _event: Infer<typeof event>) {}

  @ValidateRequest(Rule.variant('kind', { void: {} }), { source: 'body' })
  inline() {}

  // @ts-expect-error Unknown rule 'intger'
  @ValidateRequest(Rule.variant('kind', { paid: { cents: 'intger' } }))
  mistyped() {}

  mapped() {}
}

declare const validator: ValidatorService;
const served = await validator.validateOrFail({}, event);
same<typeof served, Event>();
const tested = await testRequest(event, {});
same<typeof tested.data, Event | undefined>();
validateRequest(event);
new RulesPipe(event);
