// Keeps the editor's colours, its diagnostics and the translation up with the text.

import * as api from './api.js';
import { byId, fill } from './dom.js';
import { applyEdits, select, setMarks, textarea } from './editor.js';
import { tokenMarks } from './highlight.js';
import { Latest, ignore } from './latest.js';
import { failure, isInQuery, problemList } from './problems.js';
import { Positions } from './text.js';
import { clearTranslation, holdTranslation, translate } from './translation.js';

/** @typedef {import('./address.js').State} State */

const panel = byId('problems');
const [colouring, linting] = [new Latest(), new Latest()];
const [colourDelay, lintDelay] = [40, 250];

/** @param {State} state @param {boolean} isTyping */
export function lint(state, isTyping) {
  // Until the answer comes, the places and fixes in the list are of another text.
  panel.inert = true;
  holdTranslation('');
  if (!state.q.trim()) {
    colouring.cancel();
    linting.cancel();
    show(state, []);
    return;
  }
  colouring.run(
    (signal) => api.tokens(state, signal),
    (tokens) => setMarks({ tokens: tokenMarks(state.q, tokens) }),
    ignore,
    isTyping ? colourDelay : 0,
  );
  linting.run(
    (signal) => api.lint(state, signal),
    (diagnostics) => show(state, diagnostics),
    (error) => {
      fill(panel, failure(error)).inert = false;
      holdTranslation('the query was not checked');
    },
    isTyping ? lintDelay : 0,
  );
}

/** @param {State} state @param {api.Diagnostic[]} diagnostics */
function show(state, diagnostics) {
  const positions = new Positions(state.q);
  const faults = diagnostics
    .filter((d) => isInQuery(d) && d.severity !== 'note')
    .sort((a, b) => (a.severity === 'error') - (b.severity === 'error'))
    .map((d) => ({ ...visible(positions.range(d), state.q), kind: `fault-${d.severity}` }));
  const hasErrors = diagnostics.some((d) => d.severity === 'error');
  setMarks({ faults });
  textarea.setAttribute('aria-invalid', String(hasErrors));
  fill(
    panel,
    problemList(diagnostics, {
      reveal: (d) => select(positions.range(d)),
      apply: (fix) => applyEdits(fix.edits.map((edit) => ({ ...positions.range(edit), text: edit.text }))),
    }),
  ).inert = false;
  if (!state.q.trim()) clearTranslation();
  else if (hasErrors) holdTranslation('the query has errors');
  else translate(state, diagnostics);
}

/**
 * A fault of no width, such as a missing bracket, is shown under the character before it.
 * @param {{start: number, end: number}} range
 * @param {string} text
 */
function visible({ start, end }, text) {
  if (text.slice(start, end).trim()) return { start, end };
  const before = text.slice(0, start).trimEnd();
  return { start: before.length - ([...before.slice(-2)].at(-1)?.length ?? 0), end: before.length };
}
