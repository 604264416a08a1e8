import assert from 'node:assert/strict';
import { compile, type Result } from 'nestjs-rulebase/core';
import { type Subject, timer } from '../harness/subject.js';
import { orderRules, signUpRules, workloads } from '../workloads/index.js';

export function create(): Subject {
  const input = { ...workloads.signUp.make(0), ...workloads.order.make(0) };
  let serial = 0;

  function compileAndRun(): Result<unknown> {
    // A new key makes new source, which V8's own cache cannot answer. The first run pays for anything put off.
    const ruleSet = { ...signUpRules, ...orderRules, [`remark${serial++}`]: 'nullable|string|max:500' };
    return compile(ruleSet).validateSync(input);
  }

  return {
    async answers() {
      assert.equal(Object.keys({ ...signUpRules, ...orderRules }).length + 1, 20);
      assert.ok(compileAndRun().valid);
    },
    sample: timer([undefined], compileAndRun),
  };
}
