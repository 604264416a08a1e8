import {
  DAY,
  dayOfIsoWeek,
  fullYear,
  hourOfDay,
  indexOfName,
  isRealDay,
  midnightOf,
  millisecondsOf,
  MONTH_NAME,
  MONTHS,
  SECOND,
  WEEKDAY_NAME,
  weekdayOf,
  WEEKDAYS,
} from './calendar.js';
import type { DateOrder } from './services.js';
import { readZone, type Zone } from './zone.js';

// By hand, as `Date.parse` guesses, and luxon needs to be told the format.

/** What clocks show, in a zone if the text names one. */
export interface Moment {
  readonly wall: number;
  readonly zone?: Zone;
}

type Groups = Readonly<Record<string, string | undefined>>;

const YEAR = '(?<year>\\d{4})';
const ANY_YEAR = '(?<year>\\d{4}|\\d\\d)';
const NAME = `(?<name>${MONTH_NAME})`;
const NTH = '(?<day>\\d\\d?)(?:st|nd|rd|th)?';
const GAP = '(?:[.,]? |[./-])?';
const CLOCK = '(?<clock>[ ,tz:+-].*)?';

/** Each spans the whole text, so nothing is left over to be taken for something else. */
const SPELLINGS = [
  `${YEAR}(?<gap>[/:-]|\\. ?)(?<month>\\d\\d?)\\k<gap>(?<day>\\d\\d?)\\.?${CLOCK}`,
  `(?<first>\\d\\d?)(?<gap>[/-]|\\. ?)(?<second>\\d\\d?)\\k<gap>${ANY_YEAR}\\.?${CLOCK}`,
  `${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)(?<clock>[ t].*|\\d{6}(?:[z+-].*)?)?`,
  `${NTH}(?: of)?${GAP}${NAME}${GAP}${ANY_YEAR}${CLOCK}`,
  `${NAME}${GAP}${NTH}(?:, ?|\\.? |[/-])${ANY_YEAR}${CLOCK}`,
  `${YEAR}${GAP}${NAME}(?:${GAP}${NTH}${CLOCK})?`,
  `${NAME}(?: ${NTH}(?<clock> \\d\\d?:.*) |${GAP})${YEAR}`,
  `${YEAR}-?w(?<week>\\d\\d)(?:-?(?<weekday>[1-7])${CLOCK})?`,
  `${YEAR}-(?:(?<month>\\d\\d?)|(?<ordinal>\\d{3})${CLOCK})`,
].map((spelling) => new RegExp(`^${spelling}$`));

const WEEKDAY = new RegExp(`(?:^|,? )(${WEEKDAY_NAME})(?:\\.?,? |$)`);
const TIME_FIRST = /^(\d\d?(?::[\d:]+(?: ?[ap]m)?| ?[ap]m)(?: utc| gmt)?),? (?:on )?(.+)$/;

const TIME =
  /^(?: ?t|:(?=.{3}\d\d:)|,? (?:at |- )?|,)(\d\d?)(?:(:|\.(?=\d\d))(\d\d?)(?:\2(\d\d?)(?:[.,](\d+))?)?|(?= ?[ap]))(?: ?([ap])\.?m\b\.?)?/;
const COMPACT_TIME = /^(?:t| ?(?=\d{6}))(\d\d)()(?:(\d\d)(?:(\d\d)(?:[.,](\d+))?)?)?/;

/**
 * After an offset, a name only explains it: `+0100 (CET)`, `+0100 CET`, `+01:00[Europe/Paris]`. A browser writes the
 * one in brackets in its own language, and may name the zone by the offset that it has today: `+0200 (GMT+03:00)`.
 */
const ZONE = /^ ?(?:((?:gmt|utc)?[+-][\d:]+|z)(?: \(.+\)|\[(.+)\]| ([a-z]+))?|\((.+)\)|(.+))$/;

/** With no time before it, a number is more likely a slip than an offset. */
const ZONE_OF_A_DAY = /^(?:z$| ?[+-]\d\d:\d\d$| [a-z])/;

/** In lower case, with single spaces. `Intl` writes a no-break space before AM and PM. */
export function tidy(text: string): string {
  return text.length > 128 ? '' : text.toLowerCase().replace(/\s+/g, ' ').trim();
}

function timeIn([, hours, , minutes = '0', seconds = '0', fraction = '', meridiem]: string[]): number {
  if (+minutes > 59 || +seconds > 59 || (meridiem && (+hours < 1 || +hours > 12))) return NaN;
  const hour = meridiem ? hourOfDay(+hours, meridiem) : +hours;
  return ((hour * 60 + +minutes) * 60 + +seconds) * SECOND + millisecondsOf(fraction);
}

/** What follows a day: a time, a zone, both or neither. */
export function readClock(text: string): Partial<Moment> | undefined {
  const spelled = text.replace(/\bnoon\b/, '12:00').replace(/\bmidnight\b/, '0:00');
  const match = TIME.exec(spelled) ?? COMPACT_TIME.exec(spelled);
  const wall = match ? timeIn(match) : undefined;
  // `24:00` is the end of the day, and nothing comes after it.
  if (!((wall ?? 0) <= DAY)) return undefined;
  const rest = spelled.slice(match?.[0].length);
  if (rest === '') return { wall };
  const names = ((match || ZONE_OF_A_DAY.test(rest)) && ZONE.exec(rest)?.slice(1).filter(Boolean)) || [''];
  const zones = names.map(readZone);
  // India, Israel and Ireland all write IST.
  return zones.includes(undefined) || names[0] === 'ist' ? undefined : { wall, zone: zones[0] };
}

/** The month and the day of `05/01/2026`. Where only one order gives a date, that one is meant. */
function monthAndDay({ first = '', second = '', gap, year }: Groups, order: DateOrder): number[] {
  const isSet = order === 'dmy' || order === 'mdy';
  // `26-01-05` may also start with its year, so nothing but `dateOrder` can tell what it is.
  if (gap === '-' && year?.length === 2)
    return order === 'dmy' ? [+second, +first] : [isSet ? +first : 0, +second];
  const dayFirst =
    (+first > 12 && order !== 'by-separator') || (isSet ? order === 'dmy' && +second <= 12 : gap !== '/');
  return dayFirst ? [+second, +first] : [+first, +second];
}

function midnightIn(groups: Groups, order: DateOrder): number {
  const { name, week, weekday = 1, ordinal } = groups;
  const year = fullYear(groups.year ?? '');
  if (week ?? ordinal) {
    const dayOf = (day: number): number =>
      midnightOf(year, 1, week ? dayOfIsoWeek(year, +week, day) : Number(ordinal));
    // A week belongs to the year of its Thursday.
    return year > 0 && new Date(dayOf(4)).getUTCFullYear() === year ? dayOf(+weekday) : NaN;
  }
  const [month, day] = groups.first
    ? monthAndDay(groups, order)
    : [name ? indexOfName(MONTHS, name) + 1 : Number(groups.month), +(groups.day ?? 1)];
  return isRealDay(year, month, day) ? midnightOf(year, month, day) : NaN;
}

/** Reads tidy text that names a day of the calendar by itself, with or without a time and a zone. */
export function readDate(text: string, order: DateOrder): Moment | undefined {
  if (/^@-?\d{1,12}(?:\.\d{1,6})?$/.test(text)) return { wall: Math.round(+text.slice(1) * 1000), zone: 0 };
  const weekday = WEEKDAY.exec(text)?.[1];
  const rest = text.replace(WEEKDAY, ' ').trim().replace(TIME_FIRST, '$2 $1');
  for (const spelling of SPELLINGS) {
    const groups: Groups | undefined = spelling.exec(rest)?.groups;
    const clock = groups && readClock(groups.clock ?? '');
    if (!clock) continue;
    const midnight = midnightIn(groups, order);
    const isWrong = weekday && weekdayOf(midnight) !== indexOfName(WEEKDAYS, weekday);
    return isWrong || Number.isNaN(midnight)
      ? undefined
      : { wall: midnight + (clock.wall ?? 0), zone: clock.zone };
  }
  return undefined;
}
