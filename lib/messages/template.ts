import { pluralForm } from './plural.js';

/** Text, or how to make it from what the message is about. */
export type Piece<Subject> = string | ((subject: Subject) => string);

const MARK = /:([A-Za-z][\w-]*)|\{(\w+)\}/g;

/** Only straight after a placeholder, so that braces elsewhere stay text. */
const FORMS = /^( ?)\{([^{}|:]*(?:\|[^{}|:]*)+)\}/;

export function fill<Subject>(piece: Piece<Subject>, subject: Subject): string {
  return typeof piece === 'string' ? piece : piece(subject);
}

export function joinPieces<Subject>(all: readonly Piece<Subject>[]): Piece<Subject> {
  const pieces: Piece<Subject>[] = [];
  for (const piece of all) {
    const last = pieces.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') pieces[pieces.length - 1] = last + piece;
    else pieces.push(piece);
  }
  if (pieces.length <= 1) return pieces[0] ?? '';
  return (subject) => {
    let text = '';
    for (const piece of pieces) text += fill(piece, subject);
    return text;
  };
}

/** `:Attribute` and `:ATTRIBUTE` ask for those capitals. */
function inCaseOf<Subject>(mark: string, piece: Piece<Subject>): Piece<Subject> {
  if (mark[0] === mark[0].toLowerCase()) return piece;
  const shouts = mark === mark.toUpperCase();
  const change = (text: string): string =>
    shouts ? text.toUpperCase() : text.replace(/^./u, (first) => first.toUpperCase());
  return typeof piece === 'string' ? change(piece) : (subject) => change(piece(subject));
}

function formFor<Subject>(count: Piece<Subject>, forms: readonly string[], locale: string): Piece<Subject> {
  if (typeof count === 'string') return pluralForm(forms, count, locale);
  return (subject) => pluralForm(forms, count(subject), locale);
}

/**
 * Prepares a message's `:names` and `{names}`. The text is read once, before any value is put in, so a value
 * that looks like a placeholder stays as it is. As in Laravel, a name need not end its word: `:minKB`.
 * In `:max {item|items}` the number chooses the word, by the plural rules of `locale`.
 */
export function toTemplate<Subject>(
  text: string,
  locale: string,
  colon: (name: string) => Piece<Subject> | undefined,
  braces: (name: string) => Piece<Subject> | undefined = colon,
): Piece<Subject> {
  const pieces: Piece<Subject>[] = [];
  let done = 0;
  for (const { 0: whole, 1: word, 2: braced, index } of text.matchAll(MARK)) {
    let piece = braced === undefined ? undefined : braces(braced);
    let length = whole.length;
    for (let end = Math.min(word?.length ?? 0, 32); end > 0 && piece === undefined; end--) {
      const mark = word.slice(0, end);
      const found = colon(mark) ?? colon(mark.toLowerCase());
      piece = found === undefined ? undefined : inCaseOf(mark, found);
      length = end + 1;
    }
    if (piece === undefined) continue;
    pieces.push(text.slice(done, index), piece);
    done = index + length;
    const forms = FORMS.exec(text.slice(done));
    if (forms === null) continue;
    pieces.push(forms[1], formFor(piece, forms[2].split('|'), locale));
    done += forms[0].length;
  }
  return joinPieces([...pieces, text.slice(done)]);
}
