import { RuleDefinitionError } from '../../base/definition-error.js';
import { isUpload } from '../../base/upload.js';
import { builtIn } from '../../definition/rule.js';
import { imageSize, type Size } from './binary/image-size.js';
import { withBytes } from './bytes.js';
import { formatsOf } from './formats/detect.js';
import { imageDoc } from './samples.js';
import { asUpload } from './uploaded-file.js';

interface Constraint {
  readonly name: string;
  readonly text: string;
  readonly bound: string | undefined;
  readonly measure: keyof Size | 'ratio';
  readonly limit: number;
}

const CONSTRAINT =
  /^((?:(min|max)_)?(width|height|ratio))=(((?:\d*\.\d+|\d+)(?:e[+-]?\d+)?)(?:[/:](\d*\.\d+|\d+))?)$/;

function parseConstraint(param: string): Constraint {
  const [, name, bound, measure, text, above, below] =
    CONSTRAINT.exec(param.replace(/\s/g, '').toLowerCase()) ?? [];
  const limit = Number(above) / Number(below ?? 1);
  if (!Number.isFinite(limit) || (below !== undefined && measure !== 'ratio')) {
    throw new RuleDefinitionError(
      `"${param}" is no constraint. Write width=100, min_height=50 or max_ratio=3/2.`,
    );
  }
  return { name, text, bound, measure: measure as Constraint['measure'], limit };
}

function holds({ bound, measure, limit }: Constraint, size: Size): boolean {
  const { width, height } = size;
  const excess = (measure === 'ratio' ? width / height : size[measure]) - limit;
  // Whole pixels cannot hit every ratio, so one is met to within about a pixel, as in Laravel.
  const slack = measure === 'ratio' ? 1 / (Math.max((width + height) / 2, height) + 1) : 0;
  return (bound === 'min' || excess <= slack) && (bound === 'max' || excess >= -slack);
}

export const dimensionsRule = builtIn({
  name: 'dimensions',
  takes: ['text+'],
  gives: 'file',
  parse: (params) => params.map(parseConstraint),
  async passes(value, constraints, context) {
    if (!isUpload(value)) return false;
    const [format] = await formatsOf(value, context);
    if (!format?.mime.startsWith('image/')) return false;
    // A vector image takes any size.
    if (format.ext === 'svg') return true;
    const size = await withBytes(value, (bytes) => imageSize(format.ext, bytes));
    return size !== undefined && constraints.every((constraint) => holds(constraint, size));
  },
  cast: asUpload,
  placeholders: (constraints) => Object.fromEntries(constraints.map(({ name, text }) => [name, text])),
  message: 'The :attribute field needs an image of the allowed width and height.',
  doc: imageDoc(
    'An image with this `width`, `height` or `ratio`, as it is shown. Each also has a `min_` and a `max_` form.',
    'dimensions:max_width=100,ratio=1/1',
  ),
});
