import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';

const USAGE = `Usage: nestjs-rulebase migrate <folder> [--write] [--ignore-readers]

Rewrites class-validator's decorators as @Rules(), where the rules take and refuse the same values.
It prints a diff, and what it leaves and why. With --write it changes the files.
With --ignore-readers it also rewrites what a front end, Swagger's plugin or class-validator-jsonschema reads.
`;

/** What the command prints, and its exit code: 1 if it could not run, and 2 if it was called wrongly. */
export interface CommandOutcome {
  readonly code: 0 | 1 | 2;
  readonly text: string;
}

/** TypeScript is an optional peer, loaded here and nowhere else. Version 7 has no parser that a program can call. */
async function hasCompiler(): Promise<boolean> {
  const compiler = await import('typescript').catch(() => undefined);
  return /^[56]\./.test(compiler?.default?.version ?? '');
}

export async function runCommand(args: string[]): Promise<CommandOutcome> {
  const options = {
    write: { type: 'boolean' },
    'ignore-readers': { type: 'boolean' },
    help: { type: 'boolean', short: 'h' },
  } as const;
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const [command, place, extra] = positionals;
  const wrong = (problem: string): CommandOutcome => ({ code: 2, text: `${problem}\n\n${USAGE}` });
  const stray = tokens.find(
    (token) => token.kind === 'option' && (!Object.hasOwn(options, token.name) || token.inlineValue),
  );
  if (stray) return wrong(`Unknown option ${args[stray.index]}.`);
  if (values.help) return { code: 0, text: USAGE };
  if (command !== 'migrate')
    return wrong(command === undefined ? 'Name a command.' : `Unknown command "${command}".`);
  if (place === undefined || extra !== undefined) return wrong('Name one folder or file.');
  if (!existsSync(place)) return { code: 1, text: `There is no folder or file "${place}".\n` };
  if (!(await hasCompiler())) {
    return {
      code: 1,
      text: 'migrate needs TypeScript 5 or 6. Install it and nestjs-rulebase in your app, and run it there.\n',
    };
  }
  const { migrate } = await import('./migrate.js');
  try {
    return { code: 0, text: migrate(place, values.write === true, values['ignore-readers'] === true) };
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    return { code: 1, text: `${error.message}\n` };
  }
}
