import path from 'node:path';
import ts from 'typescript';
import { isClassValidator, usesOn, type DecoratorUse } from './read/decorators.js';
import { loadedBy, loadRepository, type Repository } from './read/repository.js';

/** Something other than class-validator that reads a DTO's decorators, or loads its file. */
export interface OtherReader {
  /** Its name, and the file where it was found. */
  readonly name: string;
  readonly file: string;
  /** What would go wrong, as the end of a sentence. */
  readonly loss: string;
  /** Whether it would lose something if this property were rewritten. */
  loses(member: ts.ClassElement): boolean;
}

export interface OtherReaders {
  readonly all: readonly OtherReader[];
  /** class-validator-jsonschema tells an optional property by `@IsOptional()`, so that stays. */
  readonly keepsIsOptional: boolean;
  readonly hasSwaggerPlugin: boolean;
}

const FRONT_END_FILE = /\.(?:[jt]sx|vue|svelte|astro)$/;
const FRONT_END_IMPORT =
  /\bfrom\s*['"](?:react|react-dom|react-native|react-hook-form|next|vue|nuxt|svelte|solid-js|preact|lit|pinia|@angular\/[\w-]+|@hookform\/resolvers)['"/]/;

/** The decorators that Swagger's plugin reads, and whose limits the library gives it from the rules. */
const SERVED = /^(?:Min|Max|MinLength|MaxLength|Length|Array\w+|IsIn|IsEmail|IsUUID|Matches)$/;
/** Those for which a rule has no such keyword. */
const NOT_SERVED =
  /^Is(?:Positive|Negative|Base64|CreditCard|JSON|Url|MobilePhone|Ascii|HexColor|Hexadecimal)$/;

/** The checks that class-validator-jsonschema also finds in a property's declared type. */
const TYPE_CHECKS: Readonly<Record<string, string>> = {
  IsString: 'string',
  IsNumber: 'number',
  IsBoolean: 'boolean',
};

type ChecksOn = (member: ts.ClassElement) => DecoratorUse[];

function fileMatching(
  repository: Repository,
  test: (text: string, file: string) => boolean,
): string | undefined {
  return [...repository].find(([file, text]) => test(text, file))?.[0];
}

function frontEnds(repository: Repository): OtherReader[] {
  const starts = [...repository].filter(
    ([file, text]) => FRONT_END_FILE.test(file) || FRONT_END_IMPORT.test(text),
  );
  // A server may render a page or a mail with React.
  const outside = starts.filter(([, text]) => !/\bfrom\s*['"]@nestjs\/(?:common|core)['"]/.test(text));
  const loaded = loadedBy(
    repository,
    outside.map(([file]) => file),
  );
  return [...new Set(loaded.values())].map((file) => ({
    name: 'A front end',
    file,
    loss: 'would no longer bundle, since @Rules() loads Nest',
    loses: (member) => loaded.get(path.resolve(member.getSourceFile().fileName)) === file,
  }));
}

function swaggerPlugin(repository: Repository, checksOn: ChecksOn): OtherReader[] {
  const isSet = (text: string, file: string): boolean =>
    /@nestjs\/swagger\/(?:dist\/)?plugin/.test(text) ||
    (/nest[\w-]*\.json$/.test(file) && text.includes('@nestjs/swagger'));
  const file = fileMatching(repository, isSet);
  const settings = repository.get(file ?? '') ?? '';
  if (file === undefined || /classValidatorShim['"]?\s*:\s*false/.test(settings)) return [];
  const given = /dtoFileNameSuffix['"]?\s*:\s*(\[[^\]]*\]|\S+)/.exec(settings)?.[1].match(/[\w.-]+/g);
  const suffixes = given ?? ['.dto.ts', '.entity.ts'];
  // Under SWC the plugin's findings are loaded when the app starts, after @Rules() could have added to them.
  const isLate = fileMatching(repository, (text) => text.includes('.loadPluginMetadata(')) !== undefined;
  const isLost = ({ name, args }: DecoratorUse, _at: number, all: DecoratorUse[]): boolean => {
    if (!SERVED.test(name)) return NOT_SERVED.test(name);
    if (isLate) return true;
    // A property has room for one pattern, with no flags. The plugin does not read one that is given by name.
    return (
      name === 'Matches' &&
      (all.filter((use) => use.name === name).length > 1 || !/^(?:\/.*\/u?|[\w.]+)$/.test(args[0]?.getText()))
    );
  };
  const loses = (member: ts.ClassElement): boolean =>
    suffixes.some((suffix) => member.getSourceFile().fileName.includes(suffix)) &&
    checksOn(member).some(isLost);
  return [{ name: "Swagger's plugin", file, loss: 'would lose limits or formats', loses }];
}

function storageReaders(repository: Repository, checksOn: ChecksOn): OtherReader[] {
  const isPlain = (member: ts.ClassElement): boolean =>
    checksOn(member).every(({ name, args }) => {
      const declared = (member as ts.PropertyDeclaration).type?.getText();
      return (
        name === 'IsOptional' ||
        (args.length === 0 && declared !== undefined && TYPE_CHECKS[name] === declared)
      );
    });
  const importer = (pattern: RegExp): string | undefined =>
    fileMatching(repository, (text, file) => !file.endsWith('.json') && pattern.test(text));
  const writer =
    importer(/\b(?:validationMetadatasToSchemas|targetConstructorToSchema)\b/) ??
    importer(/['"]class-validator-jsonschema['"]/);
  const own = fileMatching(
    repository,
    (text) =>
      /\bgetMetadataStorage\(/.test(text) &&
      /['"]class-validator['"]/.test(text) &&
      !text.includes('class-validator-jsonschema'),
  );
  const readers: (OtherReader | undefined)[] = [
    writer === undefined
      ? undefined
      : {
          name: 'class-validator-jsonschema',
          file: writer,
          loss: 'would lose limits, formats or enums',
          // A class that must mostly stay as it is gains nothing from one rewritten property.
          loses: ({ parent }) => !(parent as ts.ClassLikeDeclaration).members.every(isPlain),
        },
    own === undefined
      ? undefined
      : {
          name: 'A call of getMetadataStorage()',
          file: own,
          loss: 'would not find the decorators',
          loses: () => true,
        },
  ];
  return readers.filter((reader) => reader !== undefined);
}

/** Looks through the repository around a folder. */
export function findReaders(checker: ts.TypeChecker, folder: string): OtherReaders {
  const repository = loadRepository(folder);
  const checksOn: ChecksOn = (member) => usesOn(checker, member).filter(isClassValidator);
  const plugin = swaggerPlugin(repository, checksOn);
  const all = [...frontEnds(repository), ...storageReaders(repository, checksOn), ...plugin];
  const keepsIsOptional = all.some(({ name }) => name === 'class-validator-jsonschema');
  return { all, keepsIsOptional, hasSwaggerPlugin: plugin.length > 0 };
}
