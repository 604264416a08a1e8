import type { ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import { hasRules, treeOf } from '../../dto/bridge/layout.js';
import type { Class } from '../../dto/metadata.js';
import { checkOf } from '../../request/check.js';
import { Declaration } from '../../request/rules/declaration.js';
import { Rulebook } from '../../request/rules/rulebook.js';
import { currentScope, type PipeScope } from '../decorators/pipe-scope.js';
import { passThrough } from '../decorators/pipe-check.js';
import { divertValidationPipes, typeCheckedBy } from '../internals.js';
import { PipeReader } from './pipe-reader.js';

// An app that keeps its ValidationPipe changes no route for its first @Rules(). Where such a pipe meets a DTO
// that has some, it reads the DTO as ever, inside our pipeline. Every other value takes its usual way.

const rulebooks = new WeakMap<Rulebook, WeakMap<ValidationPipe, Rulebook>>();

function rulebookFor(app: Rulebook, pipe: ValidationPipe): Rulebook {
  const known = rulebooks.get(app) ?? new WeakMap<ValidationPipe, Rulebook>();
  // What becomes of unknown keys is for the pipe to say.
  const own = { unknown: undefined, errorFormat: 'nest' } as const;
  const rulebook =
    known.get(pipe) ?? new Rulebook({ ...app.options, ...own }, app.injector, new PipeReader(pipe));
  rulebooks.set(app, known.set(pipe, rulebook));
  return rulebook;
}

async function check(
  pipe: ValidationPipe,
  type: Class,
  value: unknown,
  metadata: ArgumentMetadata,
  scope: PipeScope,
): Promise<unknown> {
  if (treeOf(type).isOwn && scope.isLeftToRulesPipe?.(pipe, metadata)) return value;
  const declaration = await Declaration.kept(type, rulebookFor(scope.rulebook, pipe));
  const source = metadata.type === 'query' ? 'query' : metadata.type === 'param' ? 'params' : 'body';
  const input = { source, value: value ?? {}, sent: value, under: metadata.data || undefined } as const;
  return passThrough(checkOf(declaration, scope.context.copy(), input), scope);
}

export function checkRulesInValidationPipes(): void {
  divertValidationPipes((pipe, value, metadata) => {
    const type = typeCheckedBy(pipe, metadata);
    return hasRules(type) ? check(pipe, type, value, metadata, currentScope()) : undefined;
  });
}
