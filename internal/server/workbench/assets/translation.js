// The pane beside the editor, with the query as canonical XML or in another syntax.

import * as api from './api.js';
import { byId, counted, fill, h } from './dom.js';
import { Painter, tokenMarks } from './highlight.js';
import { Latest } from './latest.js';
import { copy } from './notices.js';
import { diagnosticsOf, problemList } from './problems.js';

const pane = byId('translated');
const target = byId('translate-to');
const painter = new Painter(pane);
const request = new Latest();
let text = '';
/** Asks for the last translation again, unless its query has changed since. @type {(() => void) | null} */
let repeat = null;

/**
 * With a text, the diagnostics are folded so that they leave it room.
 * @param {string} translated
 * @param {import('./highlight.js').Mark[]} marks
 * @param {api.Diagnostic[]} diagnostics
 */
function show(translated, marks, diagnostics) {
  text = translated;
  painter.paint(text.trimEnd(), marks);
  pane.classList.remove('stale');
  pane.classList.toggle('blank', !text);
  byId('copy-translation').disabled = !text;
  fill(byId('translation-note'));
  const list = problemList(diagnostics);
  const summary = diagnostics.every((d) => d.code === 'extension') ? 'Goes beyond plain V1.1' : counted(diagnostics.length, 'warning');
  fill(byId('translation-problems'), list && text ? h('details', {}, h('summary', {}, summary), list) : list);
}

export const clearTranslation = () => show('', [], []);

/** Dims the text, which is no longer that of the query. @param {string} reason */
export function holdTranslation(reason) {
  request.cancel();
  repeat = null;
  pane.classList.add('stale');
  byId('copy-translation').disabled = true;
  fill(byId('translation-note'), reason);
  if (reason) fill(byId('translation-problems'));
}

/** @param {import('./address.js').State} state @param {api.Diagnostic[]} known which the editor shows already */
export function translate(state, known) {
  const fresh = (diagnostics) => diagnostics.filter((d) => !known.some((k) => k.message === d.message));
  const to = target.value === 'jsdai' ? 'xml' : target.value;
  repeat = () => translate(state, known);
  request.run(
    (signal) => api.preview(state, { to, jsdai: target.value === 'jsdai' }, signal),
    (found) => show(found.text, tokenMarks(found.text, found.tokens), fresh(found.diagnostics)),
    (error) => show('', [], diagnosticsOf(error)),
  );
}

target.addEventListener('change', () => repeat?.());
byId('copy-translation').addEventListener('click', () => copy(text, 'Copied the translation.'));
