/** The start of a text, and its end. They are the same string when the file is short. */
export interface TextSample {
  readonly head: string;
  readonly tail: string;
  readonly whole: boolean;
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
