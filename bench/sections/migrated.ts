import { type Case, subjectsOf } from '../harness/case.js';
import { remote } from '../harness/remote.js';

function migrated(id: string, title: string, atMost: number, others = 0): Case {
  const [workload] = id.split('-');
  // Shown for reference: no migration can take less time than the pipe does by itself.
  const floors = id === 'whole' ? ['no checks'] : [];
  return {
    id: `migrated/${id}`,
    title: `Under ValidationPipe, ${title}`,
    unit: 'ns',
    subjects: subjectsOf(['class-validator', 'migrated', ...floors], (name) =>
      remote('migrated', [name, workload, others]),
    ),
    targets: [
      { of: 'migrated', over: 'class-validator', label: 'CPU time after migrate, over before', atMost },
    ],
    // Either side needs about this long before its time per request stops falling.
    warmUp: 2400,
    roundLength: 40,
  };
}

export const migratedCases: Case[] = [
  migrated('whole', 'a DTO with every property migrated', 0.5),
  migrated('whole-200', 'the same in an app of 200 DTOs', 0.5, 200),
  migrated('invalid', 'the same with two errors', 1),
  migrated('one', 'a DTO with one of two properties migrated', 1),
  migrated('nested', 'ten migrated rows under @ValidateNested()', 1),
];
