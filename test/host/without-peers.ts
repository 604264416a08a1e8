// Prints what DTOs give in an app that lacks the package named in the argument.
import 'reflect-metadata';
import Module from 'node:module';

const loader = Module as unknown as { _resolveFilename(name: string, ...rest: unknown[]): string };
const resolve = loader._resolveFilename;
loader._resolveFilename = function (name, ...rest) {
  if (name.startsWith(process.argv[2])) throw new Error(`Cannot find module '${name}'`);
  return resolve.call(this, name, ...rest);
};

const { partial, Rules } = await import('../../lib/index.js');
const { testRequest } = await import('../../lib/testing.js');

class Line {
  @Rules('required|integer') qty!: number;
}
class Order {
  @Rules('required|array', () => Line) lines!: Line[];
}

const { data } = await testRequest(partial(Order), { lines: [{ qty: '2', more: 1 }] });
const answers: unknown[] = [data, data?.lines?.[0] instanceof Line];

if (process.argv[2] !== 'class-validator') {
  // It is loaded only now, and must still know the rules above.
  const { IsString, validateSync } = await import('class-validator');
  class Note {
    @IsString() text!: string;
    @Rules(() => Line) line?: Line;
  }
  answers.push(
    validateSync(new Line()).map(({ property }) => property),
    (await testRequest(Note, { text: 'a', line: { qty: '1' }, more: 1 })).data,
    (await testRequest(Note, { text: 1, line: {} })).errors?.issues.map(({ path }) => path),
  );
}
console.log(JSON.stringify(answers));
