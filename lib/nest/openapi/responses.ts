import type { Fields } from '../../base/values.js';
import { successStatusOf } from '../../host/nest/response-metadata.js';
import type { ErrorFormat } from '../../request/options.js';
import type { Handler } from '../metadata/handlers.js';
import { NO_BODY } from '../responses/step.js';
import type { Components } from './components.js';
import { failureResponses } from './failures.js';
import { API_RESPONSE } from './keys.js';
import { live } from './live.js';
import type { DescribedOutput } from './output.js';
import { pluginMetadata } from './own-models.js';
import type { RoutePlan } from '../route-plan/plan.js';
import { ownResponses, type ApiResponses } from './written.js';

function responseOf(output: DescribedOutput, components: Components, sendsEvents: boolean): object {
  const { status, description = '' } = output.response;
  if (NO_BODY.includes(status)) return { description };
  const schema = components.link(output.schemas[0], output.models);
  return sendsEvents
    ? { description, content: { 'text/event-stream': { schema } } }
    : { description, schema };
}

/** The responses of `@Responds()`, by status. */
export function declaredResponses(
  outputs: readonly DescribedOutput[],
  components: Components,
  sendsEvents = false,
): ApiResponses {
  return Object.fromEntries(
    outputs.map((each) => [each.response.status, responseOf(each, components, sendsEvents)]),
  );
}

/** The user's entry wins, but one that gives no shape keeps ours. */
function merged(ours: Fields | undefined, theirs: Fields): object {
  const hasShape = [theirs.type, theirs.schema, theirs.content, theirs.standardSchema].some(Boolean);
  const description = theirs.description || ours?.description || '';
  return hasShape ? { ...theirs, description } : { ...ours, ...theirs, description };
}

/**
 * Swagger supplies the success response only to a handler that has no other, and then adds nothing that its plugin
 * found. So both are done here.
 */
function fromPlugin({ type, key, callback }: Handler): { success: ApiResponses; others: ApiResponses } {
  const { type: found, responses = [] } = pluginMetadata(type)[key] ?? {};
  const entry = (given: unknown): object => ({ type: [given].flat()[0], isArray: Array.isArray(given) });
  const others = (responses as Fields[]).map(({ status, ...rest }) => [
    status,
    { description: '', ...rest, ...entry(rest.type) },
  ]);
  return {
    success: { [successStatusOf(callback)]: { description: '', ...entry(found) } },
    others: Object.fromEntries(others),
  };
}

/** All of an operation's responses: the failures, those of `@Responds()`, and what the user's own decorators say. */
export function allResponses(
  route: RoutePlan,
  declared: ApiResponses,
  errorFormat: ErrorFormat | undefined,
): ApiResponses {
  const { handler, response } = route;
  const own = ownResponses(handler.callback, response?.responses ?? []);
  const hasSuccess = (responses: ApiResponses): boolean =>
    Object.keys(responses).some((status) => !(Number(status) >= 400));
  // The plugin's metadata may be loaded after the boot.
  return live<ApiResponses>({}, () => {
    const { success, others } = fromPlugin(handler);
    const onClass: ApiResponses = Reflect.getMetadata(API_RESPONSE, handler.type) ?? {};
    const failures = Object.entries(failureResponses(route, errorFormat)).filter(
      ([status]) => !onClass[status],
    );
    const all: Record<string, object> = {
      ...(own === undefined && !hasSuccess(declared) && success),
      ...Object.fromEntries(failures),
      ...(!hasSuccess(own ?? {}) && others),
      ...declared,
    };
    for (const [status, theirs] of Object.entries(own ?? {}))
      all[status] = merged(declared[status] as Fields | undefined, theirs as Fields);
    return all;
  });
}
