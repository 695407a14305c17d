// Paints a text, a line to an element, with its tokens coloured and its faults underlined.

import { h } from './dom.js';
import { Positions, sharedEnds } from './text.js';

/** @typedef {{start: number, end: number, kind: string}} Mark a stretch of a text, whose kind is a CSS class */

/** @param {string} text @param {Mark[]} tokens as the server counts them @returns {Mark[]} */
export function tokenMarks(text, tokens) {
  const positions = new Positions(text);
  return tokens.map(({ start, end, kind }) => ({ start: positions.after(start), end: positions.after(end), kind: `t-${kind}` }));
}

/**
 * Moves marks with an edit, so that colours do not flicker until the server has answered.
 * @param {Mark[]} marks
 * @param {string} before
 * @param {string} after
 */
export function shifted(marks, before, after) {
  const { head, tail } = sharedEnds(before, after);
  const [editEnd, growth] = [before.length - tail, after.length - before.length];
  return marks.flatMap((mark) => {
    if (mark.end <= head) return mark;
    if (mark.start >= editEnd) return { ...mark, start: mark.start + growth, end: mark.end + growth };
    return mark.start <= head && mark.end >= editEnd ? { ...mark, end: mark.end + growth } : [];
  });
}

export class Painter {
  /** What each line was painted from, so that an edit repaints only its own. @type {string[]} */
  #keys = [];

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
  }

  /** @param {string} text @param {Mark[][]} layers in each of which a later mark hides an earlier one */
  paint(text, ...layers) {
    const lines = runsOf(text, layers);
    const keys = lines.map((runs) => JSON.stringify(runs));
    const { head, tail } = sharedEnds(this.#keys, keys);
    const old = [...this.element.children];
    const fresh = document.createDocumentFragment();
    for (const runs of lines.slice(head, lines.length - tail)) {
      fresh.append(
        h(
          'div',
          { class: 'line' },
          runs.map(([kinds, run]) => (kinds ? h('span', { class: kinds }, run) : run)),
        ),
      );
    }
    for (const line of old.slice(head, old.length - tail)) line.remove();
    this.element.insertBefore(fresh, old[old.length - tail] ?? null);
    this.#keys = keys;
  }

  /** Where on the screen an offset is. @param {number} offset @returns {DOMRect} */
  rectAt(offset) {
    let line = this.element.firstElementChild;
    for (; offset > line.textContent.length && line.nextElementSibling; line = line.nextElementSibling) {
      offset -= line.textContent.length + 1;
    }
    for (const child of line.childNodes) {
      const node = child.firstChild ?? child;
      if (offset <= node.length) {
        const range = document.createRange();
        range.setStart(node, offset);
        return range.getBoundingClientRect();
      }
      offset -= node.length;
    }
    return line.getBoundingClientRect();
  }

  /** The offset of the marked run at a point of the screen, or -1. @param {number} x @param {number} y */
  offsetAt(x, y) {
    const span = document.elementsFromPoint(x, y).find((e) => e.parentElement?.parentElement === this.element);
    if (!span) return -1;
    let offset = 0;
    for (let node = span.previousSibling; node; node = node.previousSibling) offset += node.textContent.length;
    for (let line = span.parentElement.previousSibling; line; line = line.previousSibling) offset += line.textContent.length + 1;
    return offset;
  }
}

/** Cuts each line where a mark starts or ends. @param {string} text @param {Mark[][]} layers @returns {[string, string][][]} */
function runsOf(text, layers) {
  const kinds = layers.map((marks) => {
    const ofUnit = new Array(text.length).fill('');
    for (const mark of marks) ofUnit.fill(mark.kind, mark.start, mark.end);
    return ofUnit;
  });
  const lines = [[]];
  for (let start = 0, at = 0; at <= text.length; at++) {
    const endsLine = at === text.length || text[at] === '\n';
    if (at > start && (endsLine || kinds.some((layer) => layer[at] !== layer[start]))) {
      lines.at(-1).push([
        kinds
          .map((layer) => layer[start])
          .join(' ')
          .trim(),
        text.slice(start, at),
      ]);
      start = at;
    }
    if (text[at] === '\n') {
      lines.push([]);
      start = at + 1;
    }
  }
  return lines;
}
