/** Reads the quoted parameter whose opening quote is at `start`, where `""` is one quote. */
function readQuoted(text: string, start: number): { value: string; end: number } | undefined {
  let close = text.indexOf('"', start + 1);
  while (close !== -1 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close === -1
    ? undefined
    : { value: text.slice(start + 1, close).replaceAll('""', '"'), end: close + 1 };
}

/** Splits parameters at commas, with CSV quoting. A quote that is never closed is a plain character. */
export function splitParams(text: string): string[] {
  const params: string[] = [];
  for (let start = 0; start <= text.length;) {
    let first = start;
    while (text[first] === ' ') first++;
    const quoted = text[first] === '"' ? readQuoted(text, first) : undefined;
    const rest = quoted?.end ?? start;
    const comma = text.indexOf(',', rest);
    const end = comma === -1 ? text.length : comma;
    params.push(quoted === undefined ? text.slice(start, end) : quoted.value + text.slice(rest, end));
    start = end + 1;
  }
  return params;
}
