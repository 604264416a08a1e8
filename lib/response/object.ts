import { entityOf, fieldOf } from '../base/entity.js';
import { setOwn, type Fields } from '../base/values.js';
import { generateCopy, type Usual } from './generate.js';
import { deeper, Misfit } from './misfit.js';
import { sendAt, type KeyedSender, type Send, type FieldSender } from './field.js';
import type { Hides } from './whole.js';

function jsonOf(entity: Fields): Fields {
  const json = entityOf((entity.toJSON as () => unknown)());
  if (json === undefined) throw Misfit.of('object', entity);
  return json;
}

/** Sends the fields of an object that its rules name. */
export class ObjectSender implements Usual {
  /** The walk, until an ordinary object has been seen. Generated code then takes the others of its class. */
  send: Send = (value, depth) => this.walk(value, depth);
  type: unknown = undefined;
  private isGenerated = false;
  private readonly taken: ReadonlySet<string>;

  constructor(
    private readonly named: readonly KeyedSender[],
    hidden: ReadonlySet<string>,
    private readonly rest: FieldSender | undefined,
    private readonly hides: Hides | undefined,
  ) {
    this.taken = new Set([...hidden, ...named.flatMap(({ key, property }) => [key, property])]);
  }

  /** The whole meaning of the rules, for any value. */
  walk(value: NonNullable<unknown>, depth: number): Fields {
    const entity = entityOf(value);
    if (entity === undefined) throw Misfit.of('object', value);
    const type: unknown = Object.getPrototypeOf(value)?.constructor;
    const isHidden = (property: string): boolean =>
      typeof type === 'function' && type !== Object && this.hides?.(type, property) === true;
    const named = this.named.filter(({ property }) => !isHidden(property));
    const hasJson = typeof entity.toJSON === 'function';
    if (typeof type === 'function' && entity === value && !hasJson && named.length === this.named.length)
      this.takeAsUsual(type);

    const json = hasJson && this.needsJson(entity, named) ? jsonOf(entity) : entity;
    const inside = deeper(depth);
    const sent: Fields = {};
    const add = (key: string, sender: FieldSender, field: unknown): void => {
      const data = sendAt(key, sender, field, inside);
      if (data !== undefined) setOwn(sent, key, data);
    };
    for (const sender of named)
      add(sender.key, sender, fieldOf(sender.property in entity ? entity : json, sender.property));
    if (this.rest === undefined) return sent;
    for (const key of Object.keys(json))
      if (!this.taken.has(key) && !isHidden(key)) add(key, this.rest, json[key]);
    return sent;
  }

  /** `toJSON()` is slow and may load more, so it is asked only for what the object itself cannot tell. */
  private needsJson(entity: Fields, named: readonly KeyedSender[]): boolean {
    const lacking = named.filter(({ property }) => !(property in entity));
    const lacksAll = named.length > 0 && lacking.length === named.length;
    return this.rest !== undefined || lacksAll || lacking.some(({ requiredBy }) => requiredBy !== undefined);
  }

  private takeAsUsual(type: object): void {
    this.type = type;
    if (this.isGenerated || this.rest !== undefined) return;
    this.isGenerated = true;
    this.send = generateCopy(this.named, this) ?? this.send;
  }
}
