// The limit: no more than these inputs need. Lengths are in UTF-16 units and messages are constants.
import type { Form } from '../workloads.js';
import { copyOrder, copySignUp, type Fields } from './copy.js';
import type { Library } from './library.js';

type Issue = { path: string; rule: string; message: string };
type Result = { data?: unknown; issues?: Issue[] };

const EMAIL = /^[\w.+-]+@[a-z\d-]+(?:\.[a-z\d-]+)+$/i;
const UUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i;
const USERNAME = /^[\w-]{3,30}$/;

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;
const isText = (value: unknown, min: number, max: number): boolean =>
  typeof value === 'string' && value.length >= min && value.length <= max;
const isInteger = (value: unknown, min: number, max: number): boolean =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
const matches = (value: unknown, pattern: RegExp): boolean =>
  typeof value === 'string' && pattern.test(value);

function add(issues: Issue[] = [], path: string, rule: string): Issue[] {
  issues.push({ path, rule, message: 'This value is not allowed.' });
  return issues;
}

function signUp(input: unknown): Result {
  if (!isObject(input)) return { issues: add([], '', 'object') };
  const { role, newsletter } = input;
  let issues: Issue[] | undefined;
  if (!isText(input.name, 1, 100)) issues = add(issues, 'name', 'text');
  if (!matches(input.username, USERNAME)) issues = add(issues, 'username', 'pattern');
  if (!matches(input.email, EMAIL)) issues = add(issues, 'email', 'email');
  if (!isText(input.password, 8, Infinity)) issues = add(issues, 'password', 'text');
  if (!isInteger(input.age, 18, 120)) issues = add(issues, 'age', 'integer');
  if (role !== 'buyer' && role !== 'seller') issues = add(issues, 'role', 'in');
  if (newsletter !== undefined && typeof newsletter !== 'boolean')
    issues = add(issues, 'newsletter', 'boolean');
  return issues ? { issues } : { data: copySignUp(input) };
}

function rows(items: unknown[], issues?: Issue[]): Issue[] | undefined {
  for (let row = 0; row < items.length; row++) {
    const item = items[row];
    if (!isObject(item)) {
      issues = add(issues, `items.${row}`, 'object');
      continue;
    }
    if (!isText(item.sku, 1, 32)) issues = add(issues, `items.${row}.sku`, 'text');
    if (!isInteger(item.qty, 1, 999)) issues = add(issues, `items.${row}.qty`, 'integer');
    if (!(typeof item.price === 'number' && item.price >= 0))
      issues = add(issues, `items.${row}.price`, 'min');
    if (item.note != null && !isText(item.note, 0, 200)) issues = add(issues, `items.${row}.note`, 'text');
  }
  return issues;
}

function order(input: unknown): Result {
  if (!isObject(input)) return { issues: add([], '', 'object') };
  const { currency, customer, address, items } = input;
  let issues: Issue[] | undefined;
  if (!matches(input.reference, UUID)) issues = add(issues, 'reference', 'uuid');
  if (currency !== 'EUR' && currency !== 'USD' && currency !== 'GBP') issues = add(issues, 'currency', 'in');
  if (isObject(customer)) {
    if (!isText(customer.name, 1, 100)) issues = add(issues, 'customer.name', 'text');
    if (!matches(customer.email, EMAIL)) issues = add(issues, 'customer.email', 'email');
  } else issues = add(issues, 'customer', 'object');
  if (isObject(address)) {
    if (!isText(address.line1, 1, 200)) issues = add(issues, 'address.line1', 'text');
    if (!isText(address.city, 1, 100)) issues = add(issues, 'address.city', 'text');
    if (!isText(address.country, 2, 2)) issues = add(issues, 'address.country', 'text');
  } else issues = add(issues, 'address', 'object');
  issues = Array.isArray(items) && items.length > 0 ? rows(items, issues) : add(issues, 'items', 'list');
  return issues ? { issues } : { data: copyOrder(input) };
}

export function create(form: Form): Library<Result, Issue> {
  return {
    validate: form === 'signUp' ? signUp : order,
    data: (result) => result.data,
    issues: (result) => result.issues!,
    path: (issue) => issue.path,
    rule: (issue) => issue.rule,
    message: (issue) => issue.message,
  };
}
