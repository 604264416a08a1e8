import { timeZones } from '../../lazy/dates.cjs';

// `Intl` cannot stand in for the table: it lists Asia/Kolkata and Europe/Kyiv under their old names.
const groups = new Map<string, ReadonlySet<string>>();
let spellings: ReadonlyMap<string, string> | undefined;

/**
 * The other names that a browser may give for its zone: a place's old name, or a fixed offset. They are not asked of
 * `Intl` alone, since the server's may be newer than the browser's.
 */
const REPORTED = /^(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Pacific)\/|^Etc\/(?:UTC$|GMT)/;

function listGroup(group: string): string[] {
  const { countries, legacy } = timeZones();
  const current = ['UTC', ...Object.values(countries).flatMap((names) => names.split(' '))];
  if (group === 'all') return current;
  if (group === 'reported')
    return [
      ...current,
      ...legacy.split(' ').filter((name) => REPORTED.test(name)),
      ...Intl.supportedValuesOf('timeZone'),
    ];
  if (group === 'all_with_bc') return [...current, ...legacy.split(' ')];
  if (Object.hasOwn(countries, group)) return countries[group].split(' ');
  return current.filter((name) => name.split('/')[0].toLowerCase() === group);
}

/** The zones of `all`, `reported`, `all_with_bc`, a region in lower case or a country code in upper case. */
export function zoneNames(group: string): ReadonlySet<string> {
  const names = groups.get(group) ?? new Set(listGroup(group));
  if (names.size > 0) groups.set(group, names);
  return names;
}

/** IANA's spelling of a name written in any case. */
export function spellZoneName(name: string): string | undefined {
  spellings ??= new Map([...zoneNames('all_with_bc')].map((known) => [known.toLowerCase(), known]));
  return spellings.get(name.toLowerCase());
}
