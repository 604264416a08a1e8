/** One use of `@Responds()`. */
export interface DeclaredResponse {
  readonly key: string;
  readonly rules: unknown;
  /** Absent for the route's own success status. */
  readonly status: number | undefined;
  readonly description: string | undefined;
  /** What Swagger's decorators below it had said of the handler's responses by then. */
  readonly below: Readonly<Record<string, object>> | undefined;
}

// Another decorator may replace the method and drop its metadata, so the prototype has the declarations too.
const RESPONDS = Symbol.for('nestjs-rulebase.responds');

function declaredIn(target: object): DeclaredResponse[] {
  return Reflect.getOwnMetadata(RESPONDS, target) ?? [];
}

/** `target` is a prototype, or a method that a mixin may copy away from it. */
export function declareResponse(target: object, response: DeclaredResponse): void {
  // Decorators run from the bottom up, so the later one was written first.
  Reflect.defineMetadata(RESPONDS, [response, ...declaredIn(target)], target);
}

/** The responses of a method. Those of a subclass take the place of all that its base declares. */
export function responsesOf(prototype: object | null, key: string, callback: object): DeclaredResponse[] {
  if (prototype === null) return declaredIn(callback);
  const own = declaredIn(prototype).filter((response) => response.key === key);
  return own.length > 0 ? own : responsesOf(Object.getPrototypeOf(prototype), key, callback);
}
