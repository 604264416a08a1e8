export type SqlPart = string | Sql | { readonly value: unknown };

/** SQL with its values kept apart from its text, until an adapter writes them in its driver's way. */
export class Sql {
  constructor(private readonly parts: readonly SqlPart[]) {}

  /** The text between the values, and the values: one fewer. */
  split(texts: string[] = [''], values: unknown[] = []): [texts: string[], values: unknown[]] {
    for (const part of this.parts) {
      if (typeof part === 'string') texts[texts.length - 1] += part;
      else if (part instanceof Sql) part.split(texts, values);
      else {
        values.push(part.value);
        texts.push('');
      }
    }
    return [texts, values];
  }

  /** The text of SQL that has no values. */
  get text(): string {
    return this.split()[0].join('');
  }

  /** Each placeholder comes once, in order. `escape` guards text that the driver would take for one. */
  render(
    placeholder: (position: number, value: unknown) => string,
    escape = (text: string): string => text,
  ): [text: string, values: unknown[]] {
    const [texts, values] = this.split();
    const pieces = texts.map((text, at) => (at === 0 ? '' : placeholder(at, values[at - 1])) + escape(text));
    return [pieces.join(''), values];
  }
}

/** Whatever is put in is bound as a value, unless it is SQL itself. */
export function sql(texts: TemplateStringsArray, ...values: unknown[]): Sql {
  const parts: SqlPart[] = [texts[0]];
  values.forEach((value, at) => parts.push(value instanceof Sql ? value : { value }, texts[at + 1]));
  return new Sql(parts);
}

/** Text that this package or the catalogue wrote. Never a value. */
export function raw(text: string | number): Sql {
  return new Sql([String(text)]);
}

export function join(items: readonly Sql[], joint = ', '): Sql {
  if (items.length === 1) return items[0];
  // A loop, since `flatMap` took a tenth of a look-up's time.
  const parts: SqlPart[] = [];
  for (const item of items) parts.push(parts.length === 0 ? '' : joint, item);
  return new Sql(parts);
}

/** A name or a literal between marks, with those inside it doubled. */
export function quoted(mark: '"' | '`' | "'", text: string): Sql {
  return raw(mark + (text.includes(mark) ? text.replaceAll(mark, mark + mark) : text) + mark);
}
