/** What all spellings of a rule's name have in common. */
export function foldName(name: string): string {
  return name.replace(/[\s_-]/g, '').toLowerCase();
}

export function snakeCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[\s-]/g, '_')
    .toLowerCase();
}

/** Edits between two names, where swapping neighbours is one. */
export function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      rows[i][j] = Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, replaced, swapped);
    }
  }
  return rows[a.length][b.length];
}

export function nearestName(name: string, names: readonly string[]): string {
  const wanted = foldName(name).slice(0, 40);
  const distances = names.map((candidate) => distance(wanted, foldName(candidate)));
  return names[distances.indexOf(Math.min(...distances))];
}

/** Names a built-in rule even where a custom one has taken its name. No rule string can spell this. */
export function builtInName(name: string): string {
  return `|${name}`;
}
