import { z } from 'zod';
import type { Form } from '../workloads/index.js';
import type { Library } from './library.js';
import * as plain from './zod.js';

export function create(form: Form): Library {
  // Zod cannot compile a schema that holds itself.
  if (form === 'tree') return plain.create(form);
  // `strict` throws where Zod would quietly hand back the uncompiled schema.
  return plain.create(form, z.compile(plain.schemaOf(form), { strict: true }));
}
