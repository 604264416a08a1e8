// typia writes its checks when this file is compiled: see harness/typia.ts. It converts nothing, so what has to be
// converted is done by hand, and it has no entry for the two forms that are mostly conversions and conditions.
import typia, { type IValidation, type tags } from 'typia';
import { type Form, STOCK_KEY } from '../workloads/index.js';
import { copyEvents, type Fields } from './copy.js';
import type { Library } from './library.js';

type UpTo<Max extends number> = string & tags.MaxLength<Max>;
type Text<Max extends number> = UpTo<Max> & tags.MinLength<1>;
type Count<Min extends number> = number & tags.Type<'int64'> & tags.Minimum<Min>;
type Email = string & tags.Format<'email'>;
type Uuid = string & tags.Format<'uuid'>;
type Money = string & tags.Pattern<'^\\d+\\.\\d\\d$'>;

// typia's own `date-time` takes the 30th of February, which the others refuse.
type Leap = '(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)-02-29';
type Day =
  '(?:0[13578]|1[02])-(?:0[1-9]|[12]\\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\\d|30)|02-(?:0[1-9]|1\\d|2[0-8])';
type Clock = '(?:[01]\\d|2[0-3]):[0-5]\\d';
type Instant = string &
  tags.Pattern<`^(?:${Leap}|\\d{4}-(?:${Day}))T${Clock}:[0-5]\\d(?:\\.\\d+)?(?:Z|[+-]${Clock})$`>;

interface SignUp {
  name: Text<100>;
  username: UpTo<30> & tags.MinLength<3> & tags.Pattern<'^[\\w-]+$'>;
  email: Email;
  password: string & tags.MinLength<8>;
  age: Count<18> & tags.Maximum<120>;
  role: 'buyer' | 'seller';
  newsletter?: boolean;
}

interface Order {
  reference: Uuid;
  currency: 'EUR' | 'USD' | 'GBP';
  customer: { name: Text<100>; email: Email };
  address: { line1: Text<200>; city: Text<100>; country: UpTo<2> & tags.MinLength<2> };
  items: {
    sku: Text<32>;
    qty: Count<1> & tags.Maximum<999>;
    price: number & tags.Minimum<0>;
    note?: UpTo<200> | null;
  }[] &
    tags.MinItems<1>;
}

type Counts = 0 | 3 | 6 | 9 | 12 | 15 | 18 | 21 | 24 | 27;
type Texts = 1 | 2 | 4 | 5 | 7 | 8 | 10 | 11 | 13 | 14 | 16 | 17 | 19 | 20 | 22 | 23 | 25 | 26 | 28 | 29;
type Patch = {
  [Index in Counts | Texts as `setting${Index}`]?: Index extends Counts ? Count<0> : UpTo<255> | null;
};

interface Blocks {
  blocks: (
    | { kind: 'paragraph'; words: Text<500> }
    | { kind: 'picture'; file: Text<100>; width: Count<1> }
    | { kind: 'gap'; height: Count<0> }
  )[];
}

interface Events {
  events: {
    id: Uuid;
    time: Instant;
    address: string & tags.Format<'ipv4'>;
    labels?: UpTo<20>[];
  }[];
}

interface Dictionary {
  stock: Record<string, Count<0>>;
}

interface Beacon {
  action: 'view' | 'click' | 'leave';
  userId: Count<1>;
  path: Text<200>;
  seconds?: Count<0>;
  referrer?: UpTo<200>;
  signedIn?: boolean;
}

interface Profile {
  name: Text<80>;
  email: Email;
  handle: UpTo<30> & tags.MinLength<3>;
  city: Text<60>;
  about?: UpTo<500> | null;
}

interface Party {
  name: Text<100>;
  street: Text<200>;
  taxNumber?: UpTo<20>;
}

interface Discount {
  code: Text<20>;
  amount: Money;
}

interface Invoice {
  number: Text<20>;
  buyer: Party;
  shipTo?: Party;
  discount?: Discount;
  lines: {
    label: Text<100>;
    quantity: string & tags.Pattern<'^\\d+(?:\\.\\d{1,3})?$'>;
    price: Money;
    discount?: Discount;
  }[] &
    tags.MinItems<1>;
}

interface Folder {
  name: Text<50>;
  size: Count<0>;
  children?: Folder[];
}

interface Ids {
  ids: Count<1>[] & tags.MinItems<1> & tags.MaxItems<1000> & tags.UniqueItems;
}

interface Grid {
  rows: (number[] & tags.MinItems<1>)[] & tags.MinItems<1>;
}

/** The quickest way to a checked copy, which gives `null` for invalid input, and the way to its errors. */
type Checks = [clone: (input: never) => unknown, explain: (input: never) => IValidation];

const trimmed = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);
const lowered = (value: unknown): unknown => (typeof value === 'string' ? value.trim().toLowerCase() : value);

function cleaned({ name, email, handle, city, about }: Fields): Fields {
  return {
    name: trimmed(name),
    email: lowered(email),
    handle: lowered(handle),
    city: trimmed(city),
    about: trimmed(about),
  };
}

const isProfile = typia.createIs<Profile>();
const explainProfile = typia.createValidate<Profile>();

const isEvents = typia.createIs<Events>();
const cloneDictionary = typia.misc.createIsClone<Dictionary>();
const explainDictionary = typia.createValidate<Dictionary>();

/** A tag on the type of a key only chooses the keys that are looked at. */
function hasGoodKeys({ stock }: Dictionary): boolean {
  for (const key in stock) if (key.length > 30 || !STOCK_KEY.test(key)) return false;
  return true;
}

const BAD_KEY = { success: false, errors: [{ path: '$input.stock', expected: 'Key' }] } as IValidation;

const CHECKS: Partial<Record<Form, Checks>> = {
  signUp: [typia.misc.createIsClone<SignUp>(), typia.createValidate<SignUp>()],
  order: [typia.misc.createIsClone<Order>(), typia.createValidate<Order>()],
  patch: [typia.misc.createIsClone<Patch>(), typia.createValidate<Patch>()],
  events: [
    (input: Fields): unknown => (isEvents(input) ? copyEvents(input) : null),
    typia.createValidate<Events>(),
  ],
  blocks: [typia.misc.createIsClone<Blocks>(), typia.createValidate<Blocks>()],
  beacon: [typia.misc.createIsClone<Beacon>(), typia.createValidate<Beacon>()],
  profile: [
    (input: Fields): unknown => {
      const profile = cleaned(input);
      return isProfile(profile) ? profile : null;
    },
    (input: Fields): IValidation => explainProfile(cleaned(input)),
  ],
  invoice: [typia.misc.createIsClone<Invoice>(), typia.createValidate<Invoice>()],
  tree: [typia.misc.createIsClone<Folder>(), typia.createValidate<Folder>()],
  dictionary: [
    (input: Dictionary): unknown => (hasGoodKeys(input) ? cloneDictionary(input) : null),
    (input: Dictionary): IValidation => (hasGoodKeys(input) ? explainDictionary(input) : BAD_KEY),
  ],
  ids: [typia.misc.createIsClone<Ids>(), typia.createValidate<Ids>()],
  grid: [typia.misc.createIsClone<Grid>(), typia.createValidate<Grid>()],
};

export function create(form: Form): Library<IValidation, IValidation.IError> {
  const [clone, explain] = CHECKS[form]!;
  return {
    validate(input) {
      const data = clone(input as never);
      return data === null ? explain(input as never) : { success: true, data };
    },
    data: (result) => (result.success ? result.data : undefined),
    issues: (result) => (result as IValidation.IFailure).errors,
    path: (issue) => issue.path,
    message: (issue) => issue.expected,
    dottedPath: ({ path }) => path.replace(/\["?([^\]"]+)"?\]/g, '.$1').slice('$input.'.length),
  };
}
