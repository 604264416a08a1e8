import { entityOf, fieldOf, itemsOf, unwrapped } from '../base/entity.js';
import { isIndex } from '../base/path.js';
import type { Shape } from '../definition/context.js';
import type { PlanNode, Variant } from '../plan/node.js';
import type { Zone } from '../rules/date/zone.js';
import { Misfit } from './misfit.js';
import { ObjectSender } from './object.js';
import {
  assertUnconditional,
  contentsOf,
  kindOf,
  membershipOf,
  shapeOf,
  type SentContents,
} from './reading.js';
import { memberOf, scalarSender, sendBare } from './scalars.js';
import { listSender, sendAt, type Send, type FieldSender } from './field.js';
import { wholeCopy, type Hides } from './whole.js';

export interface SenderOptions {
  /** The zone in which `date_format` writes a date. */
  readonly zone: Zone;
  readonly hides?: Hides;
}

/** Turns the nodes of one plan into the functions that send their values. */
export class Senders {
  /** By shape or variant, so that one which holds itself is read once. */
  private readonly models = new Map<object, Send>();

  constructor(private readonly options: SenderOptions) {}

  fieldSender(node: PlanNode | undefined, requiredBy?: string): FieldSender {
    if (node === undefined) return { requiredBy, nullable: true, send: sendBare, kind: 'any' };
    assertUnconditional(node);
    const { field } = node;
    const shape = shapeOf(node);
    const isPlain = shape === undefined && membershipOf(field).length === 0;
    const send = shape ? this.container(node, shape) : scalarSender(field, this.options.zone);
    return { requiredBy, nullable: field.nullable, send, kind: isPlain ? kindOf(field).kind : undefined };
  }

  private container(node: PlanNode, shape: Shape): Send {
    const { model, field } = node;
    if (model !== undefined) return this.once(node.unfold?.() ?? node, model);
    const send = this.contents(node, shape);
    const members = membershipOf(field);
    if (members.length === 0) return send;
    const caster = node.isParent ? undefined : members.find((each) => each === field.caster);
    return (value, depth) => memberOf(send(value, depth), members, caster);
  }

  private once(node: PlanNode, model: object = node): Send {
    const known = this.models.get(model);
    if (known !== undefined) return known;
    this.models.set(model, (value, depth) => send(value, depth));
    const send = this.contents(node, 'record');
    this.models.set(model, send);
    return send;
  }

  private contents(node: PlanNode, shape: Shape): Send {
    const { unfold, variant } = node;
    if (unfold) {
      // Paths add to this level of a recursive set, so it has no model. It is read when a value reaches it.
      let send: Send | undefined;
      return (value, depth) => (send ??= this.once(unfold()))(value, depth);
    }
    if (variant) return this.variant(variant);
    const contents = contentsOf(node);
    const list = shape !== 'record' && (contents ? this.list(contents) : this.wholeList());
    const object = shape !== 'list' && (contents ? this.object(contents) : this.wholeObject());
    if (!list || !object) return (list || object) as Send;
    return (value, depth) => {
      const items = itemsOf(value);
      return items ? list(items, depth) : object(value, depth);
    };
  }

  private variant({ tag, options }: Variant): Send {
    const byTag = new Map<string, Send>();
    for (const [name, option] of options) {
      assertUnconditional(option);
      byTag.set(name, this.contents(option, 'record'));
    }
    const choose = (name: unknown): Send => {
      const send = typeof name === 'object' ? undefined : byTag.get(String(name));
      if (send === undefined) throw Misfit.of('in', name);
      return send;
    };
    const sender: FieldSender = { requiredBy: 'required', nullable: false, send: choose, kind: undefined };
    return (value, depth) => {
      const entity = entityOf(value);
      if (entity === undefined) throw Misfit.of('object', value);
      const hasOnlyJson = !(tag.key in entity) && typeof entity.toJSON === 'function';
      const name = fieldOf(hasOnlyJson ? Object((entity.toJSON as () => unknown)()) : entity, tag.key);
      return (sendAt(tag.key, sender, name, depth) as Send)(value, depth);
    };
  }

  private list({ named, hidden, rest }: SentContents): Send {
    const positions = new Map<number, FieldSender | undefined>();
    for (const key of hidden) if (isIndex(key)) positions.set(Number(key), undefined);
    for (const { key, node, requiredBy } of named)
      if (isIndex(key)) positions.set(Number(key), this.fieldSender(node, requiredBy));
    return listSender(rest && this.fieldSender(rest.node), positions);
  }

  private object({ named, hidden, rest }: SentContents): Send {
    const senders = named.map(({ key, property, node, requiredBy }) => ({
      key,
      property,
      ...this.fieldSender(node, requiredBy),
    }));
    const object = new ObjectSender(senders, hidden, rest && this.fieldSender(rest.node), this.options.hides);
    return (value, depth) => object.send(value, depth);
  }

  private wholeList(): Send {
    return (value, depth) => {
      const items = itemsOf(value);
      if (items === undefined) throw Misfit.of('array', value);
      return wholeCopy(Array.from(items, unwrapped), depth, this.options.hides);
    };
  }

  private wholeObject(): Send {
    return (value, depth) => {
      const sent = wholeCopy(entityOf(value), depth, this.options.hides);
      if (typeof sent !== 'object' || sent === null || Array.isArray(sent)) throw Misfit.of('object', value);
      return sent;
    };
  }
}
