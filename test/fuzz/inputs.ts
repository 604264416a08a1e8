import type { Target } from './targets.js';

/** Gives a whole number below its argument. */
export type Random = (below: number) => number;

export function randomFrom(seed: number, name: string): Random {
  let state = [...name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), seed);
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const oneOf = <T>(items: T[], random: Random) => items[random(items.length)];

function pieceOf({ tokens }: Target, sample: string, random: Random) {
  const at = random(sample.length);
  if (random(4) === 0) return sample.slice(at, at + 1 + random(24));
  return oneOf(tokens, random) + (random(3) === 0 ? oneOf(tokens, random) : '');
}

/** A sample with a few pieces put in, overwritten or cut out. Most of a file's structure is near its start. */
export function damaged(target: Target, random: Random) {
  let text = oneOf(target.samples, random);
  for (let edits = 1 + random(4); edits > 0; edits--) {
    const at = random(1 + (random(2) ? text.length : Math.min(text.length, 64)));
    const piece = random(4) ? pieceOf(target, text, random) : String.fromCharCode(random(256));
    const cut = oneOf([0, 0, piece.length, piece.length, random(8), text.length], random);
    text = text.slice(0, at) + piece + text.slice(at + cut);
  }
  return text;
}

/** A sample in which one or two pieces are repeated to any length. Two find work that is their product. */
export function stretched(target: Target, random: Random) {
  const sample = oneOf(target.samples, random);
  const places = [0, sample.length, random(sample.length), random(sample.length)];
  const [from, to] = [oneOf(places, random), oneOf(places, random)].sort((a, b) => a - b);
  const first = pieceOf(target, sample, random);
  const second = random(2) ? first : pieceOf(target, sample, random);
  const end = oneOf([sample.slice(to), sample.slice(to), '', '\0!'], random);
  const repeated = (piece: string, length: number) =>
    Array.from({ length: length / 2 / piece.length }, (_, at) => piece.replaceAll('#', `${at % 1e6}`)).join(
      '',
    );
  return {
    label: JSON.stringify([
      sample.slice(0, from).slice(-60),
      first,
      sample.slice(from, to).slice(0, 60),
      second,
    ]),
    at: (length: number) =>
      sample.slice(0, from) +
      repeated(first, length) +
      sample.slice(from, to) +
      repeated(second, length) +
      end,
  };
}
