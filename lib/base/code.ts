/** A fragment of generated JavaScript. Only `js` makes one, so text cannot get in unquoted. */
class Fragment {
  constructor(readonly source: string) {}
}

export type Code = Fragment;

type Insert = Code | readonly Code[] | string | number;

function sourceOf(part: Insert): string {
  if (part instanceof Fragment) return part.source;
  if (typeof part === 'number') return `${part}`;
  if (typeof part === 'string') return JSON.stringify(part);
  let source = '';
  for (const fragment of part) source += `${sourceOf(fragment)}\n`;
  return source;
}

/** Builds code. Fragments are spliced in, lists of them one per line, and anything else is quoted. */
export function js(template: TemplateStringsArray, ...parts: Insert[]): Code {
  let source = template[0];
  for (let index = 0; index < parts.length; index++) source += sourceOf(parts[index]) + template[index + 1];
  return new Fragment(source);
}

/** Asked once only, because a browser reports every refused attempt as a violation. */
let mayGenerate = true;

/** Runs a function body with `scope` as its variables. Gives `undefined` where code generation is forbidden. */
export function evaluate<T>(source: string, scope: Readonly<Record<string, unknown>>): T | undefined {
  if (!mayGenerate) return undefined;
  try {
    return new Function(...Object.keys(scope), source)(...Object.values(scope)) as T;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    mayGenerate = false;
    return undefined;
  }
}

/** False once an attempt has been refused, so that no more source need be written. */
export function canGenerate(): boolean {
  return mayGenerate;
}

function joined(parts: readonly Code[], operator: string, none: string): Code {
  return new Fragment(
    parts.length === 0 ? none : `((${parts.map(({ source }) => source).join(`) ${operator} (`)}))`,
  );
}

export function and(conditions: readonly Code[]): Code {
  return joined(conditions, '&&', 'true');
}

export function or(conditions: readonly Code[]): Code {
  return joined(conditions, '||', 'false');
}
