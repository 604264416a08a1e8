import path from 'node:path';

// `lite` is built from the same files as `core`. A bundler cannot drop an object's property, a method, or a
// function that is called, so this takes out the ones that a browser has no use for. test/package/lite.test.ts
// holds the result to core's verdicts.

/** Of the rules' entries: the reference, JSON Schema, and the hints for generated code. */
const UNUSED = new Set(['doc', 'jsonSchema', 'inline', 'excludesIf', 'keepsText', 'convertText', 'needs']);

/** Other properties have these names too, so each is dropped only in its folder, and where it is no literal. */
const UNUSED_FUNCTIONS = { presence: ['gives'], number: ['read'], format: ['schema'] };

const NEEDS_CORE = `throw new Error('The "form" option needs nestjs-rulebase/core.');`;

/** Functions by file, each with the body that it gets. A method with none is removed. */
const SHORTENED = {
  // Generated code, and rules that change with each request.
  'runtime/shortcuts.ts': { sprint: '', takeStop: '', noteGivingUp: '' },
  'plan/field.ts': { with: null },
  'plan/planner.ts': { replan: null, sizeOf: 'return 1;' },
  // Short cuts to an answer that the code beside them also gives.
  'runtime/any-of.ts': { isRuledOut: 'return false;' },
  'runtime/foresee.ts': { allStay: 'return false;' },
  'definition/rule.ts': { builtIn: 'return rule;' },
  'base/plain-number.ts': { plainNumber: 'return NaN;' },
  'rules/collection/repeats.ts': { sharedHashes: '', hashOf: '', areDifferentIds: 'return false;' },
  'rules/network/email-everyday.ts': { isCommonEmail: 'return false;' },
  // Queries and headers, and the size of a response.
  'runtime/form.ts': { fromForm: NEEDS_CORE, keepIds: 'return value;' },
  'base/report-size.ts': {
    issuesWithin:
      'return { issues: Array.from({ length: count }, (_, index) => issueAt(index)), isCut: false };',
  },
  // Advice that the type checker gives too.
  'plan/unknown-rule.ts': { explain: `return 'A custom rule must be listed in the "rules" option.';` },
  'builders/nested.ts': { problemWith: 'return typeof source;' },
};

/** The nodes for which `editOf` has a text, each with it. What is inside such a node is not looked at. */
function editsIn(node, editOf) {
  if (typeof node !== 'object' || node === null) return [];
  return editOf(node) ?? Object.values(node).flatMap((child) => editsIn(child, editOf));
}

function unusedProperties(tree, file) {
  const functions = UNUSED_FUNCTIONS[path.posix.basename(path.posix.dirname(file))] ?? [];
  const isUnused = ({ computed, key, value }) =>
    !computed && (UNUSED.has(key?.name) || (functions.includes(key?.name) && value.type !== 'Literal'));
  const editOf = ({ type, properties }) =>
    type === 'ObjectExpression'
      ? properties.flatMap((property) => (isUnused(property) ? [[property, '']] : editsIn(property, editOf)))
      : undefined;
  return file.startsWith('rules/') ? editsIn(tree, editOf) : [];
}

function shortenedFunctions(tree, file) {
  return Object.entries(SHORTENED[file] ?? {}).map(([name, body]) => {
    const [edit] = editsIn(tree, (node) => {
      if (node.type === 'MethodDefinition' && node.key.name === name) return [[node, '']];
      return node.type === 'FunctionDeclaration' && node.id.name === name
        ? [[node.body, `{ ${body} }`]]
        : undefined;
    });
    if (edit === undefined)
      throw new Error(`lib/${file} no longer has ${name}(). Mend scripts/build-lite.mjs.`);
    return edit;
  });
}

export const trimForBrowsers = {
  name: 'trim-for-browsers',
  transform: {
    filter: { id: /\.ts$/ },
    handler(source, id) {
      const file = path.relative('lib', id).replaceAll(path.sep, '/');
      const tree = this.parse(source, { lang: 'ts' });
      const edits = [...unusedProperties(tree, file), ...shortenedFunctions(tree, file)];
      let code = source;
      for (const [{ start, end }, text] of edits.sort(([a], [b]) => b.start - a.start)) {
        const stop = end + (source[end] === ',' ? 1 : 0);
        // Blanks keep the place of all that follows, so the source map still holds.
        code =
          code.slice(0, start) + text + source.slice(start, stop).replace(/[^\n]/g, ' ') + code.slice(stop);
      }
      return { code, map: null };
    },
  },
};
