import type { Fields } from '../../base/values.js';
import type { JsonSchema } from '../../definition/rule.js';
import { listAt } from '../../host/nest/metadata.js';
import type { PlannedResponse } from '../responses/step.js';
import { API_CONSUMES, API_EXTRA_MODELS, API_OPERATION, API_PARAMETERS, API_RESPONSE } from './keys.js';

/** A parameter as Swagger's decorators record it. To them the body is one too. */
export interface ApiParameter {
  readonly in: string;
  readonly name?: string;
  readonly schema?: JsonSchema;
  readonly [option: string]: unknown;
}

/** Response objects by status. */
export type ApiResponses = Readonly<Record<string, object>>;

/** What the user's own decorators put on a handler. */
interface WrittenByUser {
  readonly parameters: readonly ApiParameter[];
  readonly responses: ApiResponses | undefined;
  readonly consumes: readonly string[] | undefined;
  readonly operation: object | undefined;
  readonly models: readonly object[];
}

/** Each boot adds to Swagger's metadata, and the next app in the process must start from what was written. */
const WRITTEN = Symbol.for('nestjs-rulebase.openapi');
const AT_BOOT = Symbol.for('nestjs-rulebase.openapi-at-boot');

function kept<Part extends object>(key: symbol, callback: object, read: () => Part): Part {
  const part: Part = Reflect.getMetadata(key, callback) ?? read();
  Reflect.defineMetadata(key, part, callback);
  return part;
}

/** The part whose place is taken at boot, even where the rest is written later. */
export function writtenAtBoot(callback: object): Pick<WrittenByUser, 'responses' | 'models'> {
  return kept(AT_BOOT, callback, () => ({
    responses: Reflect.getMetadata(API_RESPONSE, callback),
    models: listAt<object>(API_EXTRA_MODELS, callback),
  }));
}

export function writtenOn(callback: object): WrittenByUser {
  return kept(WRITTEN, callback, () => ({
    ...writtenAtBoot(callback),
    parameters: listAt<ApiParameter>(API_PARAMETERS, callback),
    consumes: Reflect.getMetadata(API_CONSUMES, callback),
    operation: Reflect.getMetadata(API_OPERATION, callback),
  }));
}

/**
 * The responses that the user's own decorators give. Swagger's compiler plugin puts an `@ApiResponse()` with the
 * handler's return type below all other decorators. That type is the entity, so `@Responds()` takes its place.
 */
export function ownResponses(
  callback: object,
  declared: readonly PlannedResponse[],
): ApiResponses | undefined {
  const { responses } = writtenOn(callback);
  const withoutPlugin = ([status, entry]: [string, object]): [string, object] => {
    const below: Fields = Object(declared.find((each) => String(each.status) === status)?.below);
    const isPlugin = below.type !== undefined && !below.description && below.type === (entry as Fields).type;
    return [status, isPlugin ? { ...entry, type: undefined, isArray: undefined } : entry];
  };
  return responses && Object.fromEntries(Object.entries(responses).map(withoutPlugin));
}
