import { compile, Rule, type RuleSet } from 'nestjs-rulebase/core';
import { validateRequest } from 'nestjs-rulebase/middleware';
import { liveBytes, type Subject, timer } from '../harness/subject.js';
import { orderRules, poolOf, signUpRules, workloads } from '../workloads/index.js';

type Context = { user?: unknown };

const limitOf = ({ user }: Context): number => (user as { limit: number }).limit;

class InString {
  rules(context: Context): RuleSet {
    return { ...orderRules, 'items.*.qty': `required|integer|between:1,${limitOf(context)}` };
  }
}

class InBuilder {
  rules(context: Context): RuleSet {
    return { ...orderRules, 'items.*.qty': ['required|integer', Rule.between(1, limitOf(context))] };
  }
}

class EverChanging {
  rules(context: Context): RuleSet {
    const limit = limitOf(context);
    return {
      ...signUpRules,
      age: `required|integer|between:18,${limit}`,
      username: `${signUpRules.username}|not_in:reserved_${limit}`,
    };
  }
}

/** Takes a body through the middleware, which is the whole life of a request less the socket. */
function handlerOf(source: Parameters<typeof validateRequest>[0]): (body: object) => unknown {
  const middleware = validateRequest(source);
  let limit = 999;
  let passed = false;
  const next = (error?: unknown): void => {
    if (error) throw error;
    passed = true;
  };
  return (body) => {
    // No value is used twice, so that no cache of whole rule sets can answer.
    const request = { method: 'POST', url: '/', headers: {}, body, user: { limit: limit++ } };
    passed = false;
    middleware(request as never, {} as never, next);
    if (!passed) throw new Error('The middleware did not pass a valid request on at once.');
    return request.body;
  };
}

function heapGrowth(): Subject {
  const handle = handlerOf(EverChanging);
  const pool = poolOf(workloads.signUp);
  const liveAfter = (requests: number): number => {
    for (let count = 0; count < requests; count++) handle(pool[count % pool.length]);
    return liveBytes();
  };
  return {
    answers: async () => pool.map(handle),
    async sample() {
      // By then the bounded caches are full.
      const settled = liveAfter(100_000);
      return liveAfter(900_000) - settled;
    },
  };
}

export function create(kind: 'bare validation' | 'precompiled' | 'string' | 'builder' | 'growth'): Subject {
  if (kind === 'growth') return heapGrowth();
  const schema = compile(orderRules);
  const pool = poolOf(workloads.order);
  const handle =
    kind === 'bare validation'
      ? (body: object): unknown => schema.validateSync(body).data
      : handlerOf({ precompiled: schema, string: InString, builder: InBuilder }[kind]);
  return { answers: async () => pool.map(handle), sample: timer(pool, handle) };
}
