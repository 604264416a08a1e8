import { ErrorBag, type Issue } from '../../base/error-bag.js';
import { issuesWithin } from '../../base/report-size.js';
import { getOwn } from '../../base/values.js';
import { classValidator } from '../../lazy/peers.cjs';
import { reportBytesOf, type Limits } from '../../runtime/settings.js';
import type { Marker } from './instance-rules.js';
import { layoutOf } from './layout.js';
import type { KeyPath } from './nesting.js';
import type { PipeOptions, PropertyError } from './policy.js';

/** The issues behind the constraints that `@Rules()` gave an error. They have full paths, and a rule may have several. */
const behind = new WeakMap<PropertyError, Issue[]>();

function newError(): PropertyError {
  return new (classValidator().ValidationError)();
}

/** A rule speaks once of a list's items, as with `each: true`. Two messages for one value both get a key. */
function addConstraint(error: PropertyError, issue: Issue): void {
  const issues = behind.get(error) ?? [];
  const constraints = (error.constraints ??= {});
  const first = issues.find(({ rule }) => rule === issue.rule);
  if (!first) constraints[issue.rule] = issue.message;
  else if (first.path === issue.path) constraints[`${issue.rule}_${issues.length}`] = issue.message;
  behind.set(error, issues);
  issues.push(issue);
}

function issuesOf(errors: readonly PropertyError[], prefix = ''): Issue[] {
  return errors.flatMap((error) => {
    const { property = '', constraints = {}, children = [] } = error;
    const path = property === '' ? prefix.slice(0, -1) : prefix + property;
    const own =
      behind.get(error) ??
      Object.entries(constraints).map(([rule, message]) => ({ path, rule, params: [], message }));
    return [...own, ...issuesOf(children, `${path}.`)];
  });
}

/**
 * Nest puts the parent's path before each nested message, but a rule's message has its whole path already.
 * This pairs each message that would say its path twice with the message as it should be.
 */
export function doubledIn(errors: readonly PropertyError[], prefix = ''): [string, string][] {
  return errors.flatMap((error) => {
    const issues = prefix === '' ? [] : (behind.get(error) ?? []);
    const letters = (text: string): string => text.replace(/[\s_]/g, '').toLowerCase();
    const own = issues.filter(({ message }) => letters(message).includes(letters(prefix + error.property)));
    return [
      ...own.map(({ message }): [string, string] => [prefix + message, message]),
      ...doubledIn(error.children ?? [], `${prefix}${error.property}.`),
    ];
  });
}

/** Where class-validator would list a key of this object. Keys that it does not know come first. */
function rankIn(holder: unknown, marker: Marker | undefined, key = ''): number {
  if (Array.isArray(holder)) return Number(key);
  return marker ? [...layoutOf(marker.type).fields.keys()].indexOf(key) : 0;
}

/** The errors of one object, to which those of other validations are added as class-validator would have. */
export class ErrorTree {
  /** A list may have an error for each of a great many items. */
  #indexes: Map<PropertyError[], Map<string | undefined, PropertyError>> | undefined;

  constructor(
    readonly errors: PropertyError[],
    private readonly root: unknown,
    private readonly options: PipeOptions,
    private readonly markers: ReadonlyMap<unknown, Marker>,
  ) {}

  graft(path: KeyPath, errors: readonly PropertyError[]): void {
    const parent = errors.length > 0 ? this.at(path) : undefined;
    if (parent) parent.children = [...errors, ...(parent.children ?? [])];
  }

  /** Files an issue under the property whose rules found it, as `each: true` does for the items of a list. */
  add(issue: Issue): void {
    const error = this.at(this.propertyAt(issue.path.split('.')));
    if (!error.constraints || (behind.has(error) && !this.options.stopAtFirstError))
      addConstraint(error, issue);
  }

  private propertyAt(path: KeyPath): KeyPath {
    let holder = this.root;
    let { length } = path;
    for (const [index, key] of path.entries()) {
      if (this.markers.has(holder)) length = index + 1;
      holder = getOwn(holder, key);
    }
    return path.slice(0, length);
  }

  private at(path: KeyPath): PropertyError {
    let holder = this.root;
    let error: PropertyError = { children: this.errors };
    for (const key of path) {
      error = this.among((error.children ??= []), holder, key);
      holder = getOwn(holder, key);
    }
    return error;
  }

  private among(siblings: PropertyError[], holder: unknown, property: string): PropertyError {
    this.#indexes ??= new Map();
    const index = this.#indexes.get(siblings) ?? new Map(siblings.map((error) => [error.property, error]));
    this.#indexes.set(siblings, index);
    const known = index.get(property);
    if (known) return known;
    const { target = true, value = true } = this.options.validationError ?? {};
    const error = Object.assign(
      newError(),
      target && { target: holder },
      value && { value: getOwn(holder, property) },
      { property, children: [] },
    );
    index.set(property, error);
    const marker = this.markers.get(holder);
    const rank = rankIn(holder, marker, property);
    siblings.splice(
      siblings.findLastIndex((each) => rankIn(holder, marker, each.property) <= rank) + 1,
      0,
      error,
    );
    return error;
  }
}

const SOURCE = Symbol.for('nestjs-rulebase.property-errors');

/** The errors as issues. Under a pipe that answers for itself, nobody reads those, so they are made late. */
export class PropertyErrors extends ErrorBag {
  readonly #errors: PropertyError[];

  constructor(errors: PropertyError[], limits: Limits) {
    super({
      toIssues() {
        const all = issuesOf(errors);
        const count = Math.min(all.length, limits.errors);
        const { issues, isCut } = issuesWithin(reportBytesOf(limits), count, (index) => all[index]);
        return { issues, isCut: isCut || all.length > count };
      },
    });
    this.#errors = errors;
  }

  get [SOURCE](): PropertyError[] {
    return this.#errors;
  }
}

/** The errors that a bag was made from. Any other bag gives one error for each of its paths. */
export function errorsIn(bag: ErrorBag): PropertyError[] {
  const source = Reflect.get(bag, SOURCE) as PropertyError[] | undefined;
  if (source) return source;
  const byPath = new Map<string, PropertyError>();
  for (const issue of bag.issues) {
    const error = byPath.get(issue.path) ?? Object.assign(newError(), { property: issue.path, children: [] });
    byPath.set(issue.path, error);
    addConstraint(error, issue);
  }
  return [...byPath.values()];
}
