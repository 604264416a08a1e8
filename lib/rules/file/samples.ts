import type { RuleDoc } from '../../definition/rule.js';

/** The files of the reference's examples. They are made when read, so that loading the rules needs no `File`. */
const GIF = 'GIF89a\x01\0\x01\0\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;';

/** A reference entry whose example passes a GIF of one pixel, and fails a text under the same name. */
export function imageDoc(summary: string, example: string): RuleDoc {
  return {
    summary,
    example,
    get passes() {
      return new File([GIF], 'dot.gif');
    },
    get fails() {
      return new File(['Just text.'], 'renamed.gif');
    },
  };
}
