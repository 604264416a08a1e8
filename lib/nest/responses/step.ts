import { InternalServerErrorException, Logger, type ExecutionContext } from '@nestjs/common';
import { concatMap, map, type Observable } from 'rxjs';
import { andThen, attempt } from '../../base/maybe.js';
import type { Fields, MaybePromise } from '../../base/values.js';
import { Misfit } from '../../response/misfit.js';
import type { ResponseBody } from './body.js';
import { isFile, isStream, isWebResponse, mapStream } from './streams.js';

/** One `@Responds()` of a route. */
export interface PlannedResponse extends ResponseBody {
  readonly status: number;
  /** Whether it was declared with no status, and so also serves any 2xx that has no other. */
  readonly isDefault: boolean;
  readonly description: string | undefined;
  /** What Swagger's decorators below `@Responds()` said of this status. */
  readonly below: object | undefined;
}

/** The statuses whose body Nest drops. */
export const NO_BODY: readonly number[] = [204, 205, 304];

const EVENT_KEYS = ['data', 'id', 'type', 'retry', 'comment'];

/** The rules belong to an event's `data`. */
function sendEvent({ send }: ResponseBody, event: unknown): MaybePromise<unknown> {
  if (typeof event !== 'object' || event === null) return andThen(send(event), (data) => ({ data }));
  const { data, id, type, retry, comment } = event as Fields;
  const rest = Object.entries({ id, type, retry, comment }).filter(([, value]) => value !== undefined);
  if (data !== undefined) return andThen(send(data), (sent) => ({ data: sent, ...Object.fromEntries(rest) }));
  if (Object.keys(event).every((key) => EVENT_KEYS.includes(key))) return Object.fromEntries(rest);
  throw new Misfit('is no server-sent event. Put it in the "data" of one');
}

/** The step of a route plan that checks and strips what the handler returns. */
export class ResponseStep {
  readonly #byStatus: ReadonlyMap<number, PlannedResponse>;
  readonly #default: PlannedResponse | undefined;
  readonly #mayWait: boolean;
  readonly #refuse: (error: unknown) => never;

  constructor(
    readonly responses: readonly PlannedResponse[],
    /** Whether the route sends server-sent events. */
    readonly sendsEvents: boolean,
    handlerName: string,
  ) {
    this.#byStatus = new Map(responses.map((response) => [response.status, response]));
    this.#default = responses.find(({ isDefault }) => isDefault);
    this.#mayWait = responses.some(({ schema }) => schema === undefined);
    this.#refuse = (error) => {
      const told = Misfit.told(error, `The response of ${handlerName}`);
      // Nest logs a plain error, and answers with a 500 that says nothing of it.
      if (!sendsEvents || told === error) throw told;
      // Once events have been sent, it would send the error's message as one more, and log nothing.
      new Logger('RuleBaseModule').error((told as Error).message);
      throw new InternalServerErrorException({ statusCode: 500, message: 'Internal server error' });
    };
  }

  /** Run it in the innermost interceptor, so that all others see only what is sent. */
  send(context: ExecutionContext, values: Observable<unknown>): Observable<unknown> {
    // A method may be a route and handle messages too.
    if (context.getType() !== 'http') return values;
    const response = context.getArgByIndex<{ statusCode: number }>(1);
    // The status is read for each value, since a handler with `passthrough` may set it.
    const send = (value: unknown): MaybePromise<unknown> =>
      attempt(() => this.bodyFor(response.statusCode, value), this.#refuse);
    return this.#mayWait ? concatMap(async (value) => send(value))(values) : map(send)(values);
  }

  private bodyFor(status: number, value: unknown): MaybePromise<unknown> {
    const isObject = typeof value === 'object' && value !== null;
    if (NO_BODY.includes(status) || (isObject && !this.sendsEvents && isFile(value))) return value;
    const body = this.#byStatus.get(status) ?? (status >= 200 && status < 300 ? this.#default : undefined);
    if (body === undefined) {
      if (value === undefined || value === null) return value;
      throw new Misfit(`has the status ${status}, for which there is no @Responds()`);
    }
    if (this.sendsEvents) return sendEvent(body, value);
    if (isObject && isWebResponse(value))
      throw new Misfit('is a Response of JSON or text, which cannot be stripped. Return its data');
    if (!isObject || !isStream(value)) return body.send(value);
    return mapStream(value, (chunk) =>
      attempt(() => (Array.isArray(chunk) ? body.send(chunk) : body.sendOne(chunk)), this.#refuse),
    );
  }
}
