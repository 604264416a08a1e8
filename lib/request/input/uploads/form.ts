/** A parser's file object, under the field name that the client sent. */
export type NamedFile = readonly [fieldName: string, file: object];

export interface Uploads {
  /** The text fields. Multer has nested their brackets; @fastify/multipart has not. */
  readonly fields: unknown;
  readonly files: readonly NamedFile[];
}

/** A form that cannot be read. It has the shape of `http-errors`, which Nest and Fastify answer as it says. */
export class FormError extends Error {
  readonly expose = true;
  readonly status: number;

  constructor(
    readonly statusCode: number,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.status = statusCode;
  }
}
