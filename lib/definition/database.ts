/** What `exists` and `unique` ask. */
export type Database = object;
