import type { mongo } from 'mongoose';
import type { FullLookup } from '../../rules/database/full-lookup.js';
import type { MongoIndex } from './indexes.js';
import type { MongoQuestion } from './question.js';
import type { AnyModel, MongoSource } from './source.js';

/** One way to look for a question's rows. */
export interface Search {
  /** The model whose hooks apply. With none, the driver is asked. */
  readonly model: AnyModel | undefined;
  readonly collation: mongo.CollationOptions | undefined;
  /** The part of a partial index's filter that applies. */
  readonly filter: Readonly<Record<string, unknown>>;
  /** Whether text at this path must match exactly, whatever the collation says. */
  isExact(path: string): boolean;
}

/** A discriminator's own index is partial on its kind, and says nothing about the other kinds. */
function isForKind({ filter }: MongoIndex, model: AnyModel | undefined): boolean {
  const { key, value } =
    (model?.schema as { discriminatorMapping?: { key: string; value: unknown } } | undefined)
      ?.discriminatorMapping ?? {};
  return key === undefined || typeof filter[key] !== 'string' || filter[key] === value;
}

/** An index lists every setting of its collation, and a schema only those that the app wrote. */
function isAlike(listed: mongo.CollationOptions, usual: mongo.CollationOptions | undefined): boolean {
  const settings = Object.entries({ strength: 3, ...usual });
  return usual !== undefined && settings.every(([name, value]) => Reflect.get(listed, name) === value);
}

/** Whether a rule gives a value for each of an index's paths, so that it asks just what the index would. */
export function covers({ shared, rows, path }: MongoQuestion, { paths }: MongoIndex): boolean {
  const tests = [...shared, ...(rows.find(Boolean) ?? [])];
  return paths.every((each) => each === path || tests.some((test) => test.path === each && !test.negated));
}

/**
 * `unique` asks each index that would refuse the write, past the app's hooks, since the index holds hidden documents
 * too. Without such an index, and for `exists`, the model is asked.
 */
export function searchesFor(
  lookup: FullLookup,
  question: MongoQuestion,
  { model }: MongoSource,
  indexes: readonly MongoIndex[],
): Search[] {
  const onPath = indexes.filter((index) => index.paths.includes(question.path) && isForKind(index, model));
  const covering = onPath.filter((index) => covers(question, index));
  // The index on `_id` has the collection's own collation.
  const ofCollection = indexes.find(({ name }) => name === '_id_')?.collation;
  const usual = model?.schema.get('collation') ?? ofCollection;

  // A query does not inherit an index's collation, and one that is given it applies it to every condition. Tenant
  // `acme` would then find the documents of `ACME`, which is right only where the index would refuse the write.
  const tenants = [...lookup.keys, ...lookup.where]
    .filter(({ origin }) => origin === 'scope' && lookup.rule === 'exists')
    .map(({ column }) => column);
  const under = (index: MongoIndex | undefined): Pick<Search, 'collation' | 'isExact'> => {
    if (!index?.collation)
      return { collation: index ? usual && { locale: 'simple' } : usual, isExact: () => false };
    const isUsual = isAlike(index.collation, usual);
    return {
      collation: index.collation,
      isExact: (path) => !isUsual && (!index.paths.includes(path) || tenants.includes(path)),
    };
  };

  if (lookup.rule === 'exists' || (covering.length === 0 && !lookup.withTrashed)) {
    const candidates = covering.length > 0 ? covering : onPath;
    return [
      { ...under(candidates.find(({ collation }) => collation) ?? candidates.at(0)), model, filter: {} },
    ];
  }
  if (covering.length === 0) return [{ ...under(onPath.at(0)), model: undefined, filter: {} }];

  // A rule's own word on a path goes before the index's.
  const spoken = [...question.shared, ...(question.rows.find(Boolean)?.slice(1) ?? [])].map(
    ({ path }) => path,
  );
  return covering.map((index) => {
    const parts = Object.entries(lookup.withTrashed ? {} : index.filter);
    const filter = Object.fromEntries(parts.filter(([path]) => !spoken.includes(path)));
    return { ...under(index), model: undefined, filter };
  });
}
