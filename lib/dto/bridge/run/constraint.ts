import { RuleDefinitionError } from '../../../base/definition-error.js';
import { andThen, attempt } from '../../../base/maybe.js';
import { isThenable, type Fields, type MaybePromise } from '../../../base/values.js';
import { classValidator } from '../../../lazy/peers.cjs';
import { Engine } from '../../../validator/engine.js';
import { checkBoth, type Checkers, type Verdict } from './check.js';
import { claimOf } from './claim.js';
import { RULES_CONSTRAINT } from '../entries.js';
import { issuesOf } from './errors.js';
import { Unreadable } from './instance.js';
import { withStorage, type Constraint, type Subject } from '../storage.js';

// What runs a property's rules when code of the app's own calls class-validator. It knows no module, and none
// of that call's options.

const OPTIONS = { whitelist: true, forbidUnknownValues: false };

let engine: Engine | undefined;

/** Whether the caller is `validate`. `validateSync` would take a promise for a pass. */
let isAwaited = false;

const messages = new WeakMap<object, Map<string, string>>();

function checkersFor(mayWait: boolean): Checkers {
  // class-validator has no notion of blank text, so its callers expect none.
  engine ??= new Engine({ blank: 'value' });
  const validate: Checkers['validate'] = (object) =>
    classValidator()[mayWait ? 'validate' : 'validateSync'](object, OPTIONS);
  return { engine, call: {}, options: {}, validate };
}

function refuse({ object, property }: Subject, message: string): false {
  messages.set(object, (messages.get(object) ?? new Map()).set(property, message));
  return false;
}

function conclude(subject: Subject, { errors, output }: Verdict): boolean {
  const { object, property } = subject;
  const [issue] = issuesOf(errors);
  if (issue) return refuse(subject, issue.message);
  if (!Object.hasOwn(output, property)) Reflect.deleteProperty(object, property);
  else if (output[property] !== (object as Fields)[property]) Reflect.set(object, property, output[property]);
  return true;
}

function run(subject: Subject, mayWait: boolean): MaybePromise<boolean> {
  const { object, property } = subject;
  // Each property is asked about apart, and the checks of two may overlap.
  const copy = Object.assign(Object.create(Object.getPrototypeOf(object)), object);
  Object.defineProperty(copy, 'constructor', { value: object.constructor, enumerable: false });
  const verdict = checkBoth(copy, checkersFor(mayWait), property);
  if (mayWait || !isThenable(verdict)) return andThen(verdict, (found) => conclude(subject, found));
  verdict.catch(() => undefined);
  throw new RuleDefinitionError('one of them is async, so validateSync() cannot wait for it.');
}

function passes(_value: unknown, subject: Subject): MaybePromise<boolean> {
  const mayWait = isAwaited;
  isAwaited = false;
  if (claimOf(subject.object)) return true;
  return attempt(
    () => run(subject, mayWait),
    (error) => {
      if (error instanceof Unreadable) return refuse(subject, error.message);
      if (!(error instanceof RuleDefinitionError)) throw error;
      throw new RuleDefinitionError(
        `class-validator cannot run the rules of ${subject.object.constructor.name}.${subject.property}: ` +
          `${error.message} Rules that need the module run under ValidationPipe, RulesPipe or @ValidateRequest().`,
      );
    },
  );
}

const CONSTRAINTS: Constraint[] = [
  // `validateSync` passes over an async constraint, which tells the next one who is calling.
  { target: RULES_CONSTRAINT, name: 'rules', async: true, instance: { validate: () => (isAwaited = true) } },
  {
    target: RULES_CONSTRAINT,
    name: 'rules',
    async: false,
    instance: {
      validate: passes,
      defaultMessage: ({ object, property }) => messages.get(object)?.get(property),
    },
  },
];

let isRegistered = false;

export function registerConstraint(): void {
  if (!isRegistered)
    withStorage((storage) => CONSTRAINTS.forEach((each) => storage.addConstraintMetadata(each)));
  isRegistered = true;
}
