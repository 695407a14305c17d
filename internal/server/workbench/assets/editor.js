// The editor: a plain textarea, whose own text is invisible, over a painted copy. So typing, undo and screen readers are the browser's.

import { byId } from './dom.js';
import { Painter, shifted } from './highlight.js';

/** @typedef {import('./highlight.js').Mark} Mark */

/** @type {HTMLTextAreaElement} */
export const textarea = byId('text');
export const painter = new Painter(byId('painted'));

let painted = '';
/** @type {{tokens: Mark[], faults: Mark[]}} */
let marks = { tokens: [], faults: [] };

function repaint() {
  const text = textarea.value;
  if (text !== painted) marks = { tokens: shifted(marks.tokens, painted, text), faults: shifted(marks.faults, painted, text) };
  painter.paint((painted = text), marks.tokens, marks.faults);
}

/** @param {Partial<typeof marks>} fresh of the text as it is now */
export function setMarks(fresh) {
  marks = { ...marks, ...fresh };
  repaint();
}

/** The first name in the text that is an entity or a view. */
export function firstEntity() {
  const mark = marks.tokens.find(({ kind }) => kind === 't-entity' || kind === 't-view');
  return mark && painted.slice(mark.start, mark.end);
}

/** @param {string} text */
export function setText(text) {
  if (textarea.value === text) return;
  textarea.value = text;
  repaint();
}

/** @param {{start: number, end: number}} range */
export function select({ start, end }) {
  textarea.focus({ preventScroll: true });
  textarea.setSelectionRange(start, end);
  const [frame, place] = [byId('editor').getBoundingClientRect(), painter.rectAt(start)];
  if (place.top < frame.top || place.bottom > frame.bottom) byId('editor').scrollBy(0, place.top - frame.top - frame.height / 2);
}

/**
 * Replaces a range as if the user had typed, so that it can be undone.
 * @param {HTMLInputElement | HTMLTextAreaElement} field @param {number} start @param {number} end @param {string} text
 */
export function replaceRange(field, start, end, text) {
  field.focus({ preventScroll: true });
  field.setSelectionRange(start, end);
  if (start === end && !text) return;
  // execCommand is deprecated, but nothing else keeps the undo history. It reports each line as an input, and one is enough.
  const hush = (event) => event.stopPropagation();
  addEventListener('input', hush, true);
  if (!document.execCommand(text ? 'insertText' : 'delete', false, text)) field.setRangeText(text, start, end, 'end');
  removeEventListener('input', hush, true);
  field.dispatchEvent(new Event('input', { bubbles: true }));
}

/** Makes several edits as one. @param {{start: number, end: number, text: string}[]} edits in order */
export function applyEdits(edits) {
  const text = edits.map((edit, at) => (at ? textarea.value.slice(edits[at - 1].end, edit.start) : '') + edit.text).join('');
  replaceRange(textarea, edits[0].start, edits.at(-1).end, text);
}

textarea.addEventListener('input', repaint);

// A new line starts with the indent of the one before.
textarea.addEventListener('beforeinput', (event) => {
  if (event.inputType !== 'insertLineBreak') return;
  const before = textarea.value.slice(0, textarea.selectionStart);
  const [indent] = before.slice(before.lastIndexOf('\n') + 1).match(/^[ \t]*/);
  if (!indent) return;
  event.preventDefault();
  replaceRange(textarea, textarea.selectionStart, textarea.selectionEnd, `\n${indent}`);
});

repaint();
