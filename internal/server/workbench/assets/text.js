// Positions in a text. The server counts characters, and JavaScript counts UTF-16 units.

export class Positions {
  /** The offset of each character, and of the end. @type {number[]} */
  #offsets = [0];
  /** The index of each line's first character. */
  #lines = [0];

  /** @param {string} text whose lines end in \n, as those of a textarea do */
  constructor(text) {
    let offset = 0;
    for (const character of text) {
      this.#offsets.push((offset += character.length));
      if (character === '\n') this.#lines.push(this.#offsets.length - 1);
    }
  }

  /** The offset that follows so many characters. @param {number} characters */
  after(characters) {
    return this.#offsets[Math.min(characters, this.#offsets.length - 1)];
  }

  /** @param {{line: number, column: number, end_line: number, end_column: number}} place counted from 1 */
  range(place) {
    const at = (line, column) => this.after((this.#lines[line - 1] ?? Infinity) + column - 1);
    const start = at(place.line, place.column);
    return { start, end: place.end_line ? at(place.end_line, place.end_column) : start };
  }
}

/** @param {string} text @param {number} offset */
export const charactersBefore = (text, offset) => [...text.slice(0, offset)].length;

/**
 * How many items two sequences share at their starts and, of the rest, at their ends.
 * @param {ArrayLike<string>} before @param {ArrayLike<string>} after
 */
export function sharedEnds(before, after) {
  const most = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { head, tail };
}

/** A file's text as people save it: UTF-8 or UTF-16, with or without a mark, or else Windows' Western encoding. @param {Blob} file */
export async function readText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  let encoding = 'utf-8';
  if (bytes[0] === 0xff || bytes[1] === 0) encoding = 'utf-16le';
  if (bytes[0] === 0xfe || bytes[0] === 0) encoding = 'utf-16be';
  let text;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}
