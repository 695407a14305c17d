// The list of completions under a field. The server is asked once for a word, and the list is narrowed here as the user types.

import { byId, fill, h } from './dom.js';
import { replaceRange } from './editor.js';
import { Latest } from './latest.js';
import { showAt } from './popup.js';

/** @typedef {{label: string, detail?: string, kind: string}} Candidate */
/** @typedef {{start: number, end: number, candidates: Candidate[]}} Completion */
/** @typedef {(text: string, caret: number, signal: AbortSignal) => Promise<Completion>} Provider */

const list = byId('completions');
const mostShown = 100;
const wordCharacter = /^[\p{L}\p{N}_]$/u;
const opener = /^[.<:\\"]$/;

/**
 * Those that start with what is typed, then those that hold it, then those that hold its letters in order.
 * @param {Candidate[]} candidates
 * @param {string} typed
 */
function ranked(candidates, typed) {
  const letters = typed.toLowerCase();
  const ranks = [[], [], [], []];
  for (const candidate of candidates) {
    const label = candidate.label.toLowerCase();
    let from = 0;
    const tests = [
      label === letters,
      label.startsWith(letters),
      label.includes(letters),
      [...letters].every((letter) => (from = label.indexOf(letter, from) + 1) > 0),
    ];
    ranks[tests.indexOf(true)]?.push(candidate);
  }
  // Of the names that start alike, the shortest is the likeliest: IfcWall before IfcWallType.
  if (letters) ranks[1].sort((a, b) => a.label.length - b.label.length);
  return ranks.flat().slice(0, mostShown);
}

export class Completer {
  #request = new Latest();
  #isAsking = false;
  /**
   * The text on each side of the word, and what can stand between.
   * @type {{before: string, after: string, candidates: Candidate[]} | null}
   */
  #word = null;
  /** @type {Candidate[]} */
  #shown = [];
  #active = 0;
  /** Set once the user has turned to the list. Until then, Enter is a line break unless it has a word to finish. */
  #isWanted = false;
  #typed = '';

  /** @param {HTMLInputElement | HTMLTextAreaElement} field @param {Provider} provider @param {(offset: number) => DOMRect} rectAt */
  constructor(field, provider, rectAt) {
    this.field = field;
    this.provider = provider;
    this.rectAt = rectAt;
    field.setAttribute('aria-autocomplete', 'list');
    field.setAttribute('aria-controls', list.id);
    field.addEventListener('input', (event) => this.#onInput(event));
    field.addEventListener('keydown', (event) => this.#onKey(event));
    field.addEventListener('blur', () => this.#close());
    field.addEventListener('pointerdown', () => this.#close());
    addEventListener('popstate', () => this.#close());
  }

  /** @param {InputEvent} event */
  #onInput(event) {
    const isTyping = ['insertText', 'insertCompositionText'].includes(event.inputType);
    const last = (isTyping && event.data?.at(-1)) || '';
    if (wordCharacter.test(last) && this.#word) this.#narrow();
    else if (wordCharacter.test(last)) this.#isAsking || this.#ask();
    else if (opener.test(last)) this.#ask();
    else if (event.inputType === 'deleteContentBackward' && this.#word) this.#narrow();
    else this.#close();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const isOpen = this.#shown.length > 0;
    const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
    const move = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 }[event.key];
    if (event.isComposing) return;
    const takesEnter = isOpen && (this.#isWanted || (this.#typed && this.#typed !== this.#shown[0].label));
    if (event.ctrlKey && event.key === ' ') {
      this.#ask();
      this.#isWanted = true;
    } else if (isOpen && isPlain && move) {
      this.#activate(Math.max(0, Math.min(this.#active + move, this.#shown.length - 1)));
      this.#isWanted = true;
    } else if (isOpen && isPlain && (event.key === 'Tab' || (event.key === 'Enter' && takesEnter))) {
      this.#accept(this.#active);
    } else if (isOpen && event.key === 'Escape') {
      this.#close();
    } else {
      if (/^(Arrow|Page|Home|End|Enter|Escape)/.test(event.key)) this.#close();
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  #ask() {
    this.#close();
    this.#isAsking = true;
    const { value: text, selectionStart: caret } = this.field;
    this.#request.run(
      (signal) => this.provider(text, caret, signal),
      ({ start, end, candidates }) => {
        this.#isAsking = false;
        this.#word = { before: text.slice(0, start), after: text.slice(end), candidates };
        this.#narrow();
      },
      () => this.#close(),
    );
  }

  #narrow() {
    const { before, after, candidates } = this.#word;
    const { value: text, selectionStart: caret } = this.field;
    if (!text.startsWith(before) || !text.endsWith(after) || caret < before.length || caret > text.length - after.length) {
      this.#close();
      return;
    }
    const typed = (this.#typed = text.slice(before.length, caret));
    const fitting = ranked(candidates, typed);
    this.#show(fitting.length === 1 && fitting[0].label === typed ? [] : fitting);
    if (this.#shown.length) showAt(list, this.rectAt(before.length));
  }

  /** @param {Candidate[]} candidates */
  #show(candidates) {
    if (!candidates.length && !this.#shown.length) return;
    this.#shown = candidates;
    list.hidden = !candidates.length;
    // Pressing the pointer would take the focus from the field.
    fill(
      list,
      candidates.map(({ label, detail, kind }, at) =>
        h(
          'li',
          {
            id: `completion-${at}`,
            role: 'option',
            onmousedown: (event) => event.preventDefault(),
            onclick: () => this.#accept(at),
          },
          h('span', { class: `t-${kind}` }, label),
          h('span', { class: 'muted' }, detail || kind),
        ),
      ),
    );
    if (candidates.length) this.#activate(0);
    else this.field.removeAttribute('aria-activedescendant');
  }

  /** @param {number} at */
  #activate(at) {
    const option = list.children[(this.#active = at)];
    list.querySelector('[aria-selected]')?.removeAttribute('aria-selected');
    option.setAttribute('aria-selected', 'true');
    list.scrollTop = Math.min(option.offsetTop, Math.max(list.scrollTop, option.offsetTop + option.offsetHeight - list.clientHeight));
    this.field.setAttribute('aria-activedescendant', option.id);
  }

  /** @param {number} at */
  #accept(at) {
    const { before, after } = this.#word;
    replaceRange(this.field, before.length, this.field.value.length - after.length, this.#shown[at].label);
    this.#close();
  }

  #close() {
    this.#request.cancel();
    this.#isAsking = false;
    this.#isWanted = false;
    this.#word = null;
    this.#show([]);
  }
}
