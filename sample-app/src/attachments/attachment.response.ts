import { Rule, rules } from 'nestjs-rulebase';

/** The file's `path` on the disk is not named, so it is never sent. */
export const attachmentResponse = rules(
  {
    id: 'required|integer',
    productId: 'required|integer',
    title: 'required|string',
    mimeType: 'required|string',
    size: ['required|integer', Rule.doc({ description: 'In bytes.' })],
  },
  { name: 'Attachment' },
);
