import type { ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import { andThen } from '../../base/maybe.js';
import type { Class } from '../../dto/metadata.js';
import { typeCheckedBy, wrapValidationPipes } from '../../host/nest/validation-pipe.js';
import { hasRules } from '../../interop/class-validator/index.js';
import { checkOf } from '../../request/check.js';
import { Declaration } from '../../request/rules/declaration.js';
import { Rulebook } from '../../request/rules/rulebook.js';
import { appPipe } from '../class-validator/pipes.js';
import { passThrough, scopeOf, skips, type PipeScope } from './pipe-scope.js';

// An app that keeps its ValidationPipe changes no route for its first @Rules(). Where such a pipe meets a DTO
// that has some, it reads the DTO as ever, inside our pipeline. Every other value takes its usual way.

const rulebooks = new WeakMap<Rulebook, WeakMap<ValidationPipe, Rulebook>>();

function rulebookFor(app: Rulebook, pipe: ValidationPipe): Rulebook {
  const known = rulebooks.get(app)?.get(pipe);
  if (known) return known;
  // What becomes of unknown keys is for the pipe to say.
  const options = { ...app.options, unknown: undefined, errorFormat: 'nest' } as const;
  const rulebook = new Rulebook(options, app.injector, appPipe(pipe));
  rulebooks.set(app, (rulebooks.get(app) ?? new WeakMap()).set(pipe, rulebook));
  return rulebook;
}

function check(
  pipe: ValidationPipe,
  type: Class,
  value: unknown,
  metadata: ArgumentMetadata,
  scope: PipeScope,
): unknown {
  const source = metadata.type === 'query' ? 'query' : metadata.type === 'param' ? 'params' : 'body';
  const input = { source, value: value ?? {}, sent: value, under: metadata.data || undefined } as const;
  return andThen(Declaration.kept(type, rulebookFor(scope.rulebook, pipe)), (declaration) =>
    passThrough(checkOf(declaration, scope.context.copy(), input), scope),
  );
}

export function checkRulesInValidationPipes(): void {
  wrapValidationPipes((pipe, value, metadata) => {
    try {
      const scope = scopeOf(pipe);
      const type = typeCheckedBy(pipe, metadata);
      if (skips(pipe, 'ValidationPipe', type, metadata, scope.request)) return Promise.resolve(value);
      return hasRules(type) ? Promise.resolve(check(pipe, type, value, metadata, scope)) : undefined;
    } catch (error) {
      // Nest's own method is async, and a subclass may count on that.
      return Promise.reject(error);
    }
  });
}
