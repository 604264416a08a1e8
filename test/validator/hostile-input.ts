import { compile } from '../../lib/core.js';
import { ruleObject } from '../../lib/definition/rule-set.js';

const deep = () => JSON.parse('['.repeat(100_000) + ']'.repeat(100_000));
const cyclic: Record<string, unknown> = {};
cyclic.left = cyclic.right = cyclic;
const tree = ruleObject({ kind: 'nested', rules: () => ({ left: tree, right: tree }) });
const million = (make) => Array.from({ length: 999_999 }, (_, index) => make(index));

const cases = {
  deep: () => compile({ v: 'array' }).validate({ v: deep() }),
  deepAndCompared: () => compile({ v: 'same:w' }).validate({ v: deep(), w: deep() }),
  cyclic: () => compile({ v: 'object|same:w' }).validate({ v: cyclic, w: cyclic }),
  cyclicDto: () => compile({ v: tree }).validate({ v: cyclic }),
  sparse: () => compile({ v: 'in_array:w.*' }).validate({ v: 1, w: new Array(999_999_999) }),
  millionRows: () => compile({ '*.qty': 'integer' }).validate(million(() => ({ qty: 1 }))),
  millionFailures: () => compile({ '*': 'integer|min:5' }).validate(million(() => 'x')),
  millionLateFailures: () => compile({ '*': [async (_value, fail) => fail()] }).validate(million(() => 1)),
  millionUnknown: () =>
    compile({}, { unknown: 'reject' }).validate(Object.fromEntries(million((index) => [index, 1]))),
};

const answers = {};
for (const [name, run] of Object.entries(cases)) {
  const { issues } = (await run()).errors!;
  answers[name] = `${issues.length} ${issues[0].rule}`;
}
console.log(JSON.stringify(answers));
