// The type-level twin of lib/syntax. It cuts at separators and never walks characters, which is what keeps
// it cheap for the type checker.

export type Trim<S> = S extends ` ${infer Rest}` ? Trim<Rest> : S extends `${infer Rest} ` ? Trim<Rest> : S;

type Replace<S, From extends string, To extends string = ''> = S extends `${infer Left}${From}${infer Right}`
  ? `${Left}${To}${Replace<Right, From, To>}`
  : S;

/** The form in which all spellings of a rule's name are equal. */
export type Squash<Name extends string> = Lowercase<Replace<Replace<Replace<Name, '_'>, '-'>, ' '>>;

/** Whether some of the text is only known at run time, as in `max:${number}`. */
export type IsOpen<S extends string> = Record<never, never> extends Record<S, true> ? true : false;

/** The rules of a pipe string, as a union. */
export type Tokens<S, Found = never> = S extends `${infer First}|${infer Rest}`
  ? Tokens<Rest, Found | First>
  : Found | S;

/** The rules of an array's element, where a pattern at the start keeps its `|`. */
export type ItemTokens<S> = S extends `${infer Name}:${string}|${string}`
  ? Squash<Name> extends 'regex' | 'notregex'
    ? S
    : Tokens<S>
  : Tokens<S>;

/** The text up to the closing quote and the text after it. */
type Quoted<S, Text extends string = ''> = S extends `${infer Part}"${infer Rest}`
  ? Rest extends `"${infer More}`
    ? Quoted<More, `${Text}${Part}"`>
    : [`${Text}${Part}`, Rest]
  : undefined;

type Opened<S> = S extends ` ${infer Rest}`
  ? Opened<Rest>
  : S extends `"${infer Rest}`
    ? Quoted<Rest>
    : undefined;

/** Comma-separated parameters with CSV quoting, as a tuple. */
export type Params<S, Found extends unknown[] = []> =
  Opened<S> extends [infer Text extends string, infer After extends string]
    ? After extends `${infer Stray},${infer Rest}`
      ? Params<Rest, [...Found, `${Text}${Stray}`]>
      : [...Found, `${Text}${After}`]
    : S extends `${infer First},${infer Rest}`
      ? Params<Rest, [...Found, First]>
      : [...Found, S];

type Unquoted<S, Found = never> = S extends `${infer First},${infer Rest}`
  ? Unquoted<Rest, Found | First>
  : Found | S;

/** The same as a union. Tuples are dear to the compiler, so only quotes bring one about. */
export type EachParam<S> = S extends `${string}"${string}` ? Params<S>[number] : Unquoted<S>;

/** Stands for `\.` while paths are cut at their dots. */
type Dot = '\\\0';

export type WithEscape = `${string}\\${string}`;

/** A rule set whose paths have no dots but those between keys. */
export type Escaped<Rules> = keyof Rules & WithEscape extends never
  ? Rules
  : { [Path in keyof Rules as Replace<Path, '\\.', Dot>]: Rules[Path] };

/** Fields under the keys that the input has. */
export type Unescaped<Fields> = {
  [Key in keyof Fields as Replace<Replace<Key, Dot, '.'>, '\\*', '*'>]: Fields[Key];
};

/** A path's first key. */
export type Head<Path> = Path extends `${infer First}.${string}` ? First : Path;

/** A path without its first key, or `never` if that is all of it. */
export type Tail<Path> = Path extends `${string}.${infer Rest}` ? Rest : never;
