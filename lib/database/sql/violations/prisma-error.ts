import type { Violation } from '../../../definition/database.js';
import { layersOf } from '../driver-error.js';

/** The engine of Prisma 5 and 6 keeps nothing of the driver's error, so its own code is all that there is. */
export function prismaViolationOf(thrown: unknown): (Violation & { readonly model?: string }) | undefined {
  const error = layersOf(thrown).find(({ name }) => name === 'PrismaClientKnownRequestError');
  const { modelName, target, constraint, field_name: field } = Object(error?.meta) as Record<string, unknown>;
  const model = typeof modelName === 'string' ? modelName : undefined;
  switch (error?.code) {
    case 'P2002':
      // MySQL names the index, and the others its columns. Under row-level security there is neither.
      if (typeof target === 'string') return { kind: 'unique', model, constraint: target };
      return { kind: 'unique', model, columns: Array.isArray(target) ? target.map(String) : undefined };
    case 'P2003': {
      const name = typeof field === 'string' ? /^(.+) \(index\)$/.exec(field)?.[1] : constraint;
      return { kind: 'foreign key', constraint: typeof name === 'string' ? name : undefined };
    }
    case 'P2034':
      return { kind: 'conflict' };
    default:
      return undefined;
  }
}
