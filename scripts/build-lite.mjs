import path from 'node:path';

// A rule's entry holds all that is known of it. `lite` has no reference, JSON Schema or generated code, and a
// bundler cannot drop an object's properties, so its build takes those out of the entries.
const UNUSED = new Set(['doc', 'jsonSchema', 'inline', 'excludesIf', 'keepsText', 'convertText']);

/** Other properties have these names too, so each is dropped only in its folder, and where it is no literal. */
const UNUSED_FUNCTIONS = { presence: ['gives'], number: ['read'], format: ['schema'] };

/** The properties that `lite` never reads. */
function unusedIn(node, functions) {
  if (typeof node !== 'object' || node === null) return [];
  if (node.type !== 'ObjectExpression')
    return Object.values(node).flatMap((child) => unusedIn(child, functions));
  return node.properties.flatMap((property) => {
    const name = property.computed ? undefined : property.key?.name;
    const isUnused = UNUSED.has(name) || (functions.includes(name) && property.value.type !== 'Literal');
    return isUnused ? [property] : unusedIn(property, functions);
  });
}

export const trimEntries = {
  name: 'trim-entries',
  transform: {
    filter: { id: /[\\/]lib[\\/]rules[\\/].*\.ts$/ },
    handler(source, id) {
      const functions = UNUSED_FUNCTIONS[path.basename(path.dirname(id))] ?? [];
      let code = source;
      for (const { start, end } of unusedIn(this.parse(source, { lang: 'ts' }), functions)) {
        const stop = end + /^\s*,?/.exec(source.slice(end))[0].length;
        // Blanks keep every position, so the source map still holds.
        code = code.slice(0, start) + source.slice(start, stop).replace(/[^\n]/g, ' ') + code.slice(stop);
      }
      return { code, map: null };
    },
  },
};
