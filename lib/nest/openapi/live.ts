/** An object or a list that is asked of `make` each time it is read. Swagger has no hook that runs before it reads. */
export function live<Value extends object>(empty: Value, make: () => Value): Value {
  return new Proxy(empty, {
    get: (_empty, key) => Reflect.get(make(), key),
    has: (_empty, key) => key in make(),
    ownKeys: () => Reflect.ownKeys(make()),
    getOwnPropertyDescriptor: (_empty, key) => Reflect.getOwnPropertyDescriptor(make(), key),
  });
}
