// The query view: wires the editor, the options and the results to the address.

import { address, amend, edit, go, noQuery, state } from './address.js';
import * as api from './api.js';
import { catalog, modelsOf, syntaxTitle } from './catalog.js';
import { Completer } from './completion.js';
import { byId, fill, h } from './dom.js';
import { firstEntity, painter, replaceRange, setText, textarea } from './editor.js';
import './hover.js';
import { Latest } from './latest.js';
import { lint } from './lint.js';
import { complain, copy } from './notices.js';
import { completeColumns, showOptions } from './options.js';
import { rowType, showResults, startRun, stopRun } from './results.js';
import { Positions, charactersBefore, readText } from './text.js';

const largestQueryFile = 4 << 20;
const formatting = new Latest();
let linted = '';

/** @param {import('./address.js').State} now @param {boolean} isEdit */
export function showQuery(now, isEdit) {
  setText(now.q);
  showOptions(now);
  byId('syntax').value = now.from;
  fill(byId('run'), modelsOf(now).length ? 'Run' : 'Explain');
  byId('query-view').classList.toggle('no-model', !modelsOf(now).length);
  if (linted !== api.keyOf(now)) {
    linted = api.keyOf(now);
    formatting.cancel();
    lint(now, isEdit);
  }
  showResults(now);
}

function run() {
  if (!state.q.trim()) return textarea.focus();
  startRun(state);
  return amend({ run: '1' });
}

function format() {
  if (!state.q.trim()) return;
  formatting.run(
    (signal) => api.format(state, signal),
    (text) => replaceRange(textarea, 0, textarea.value.length, text.trimEnd()),
    (error) => complain('The query was not formatted.', error),
  );
}

/** The syntaxes that a file's name stands for. @param {File} file */
export const syntaxesOf = (file) =>
  catalog.syntaxes.filter(({ extensions }) => extensions.some((extension) => file.name.toLowerCase().endsWith(extension)));

/** Puts a file's text in the editor. @param {File} file */
export async function openQuery(file) {
  try {
    if (file.size > largestQueryFile) throw new Error('It is too large to be a query.');
    const q = await readText(file);
    if (/^\s*ISO-10303-21\s*;|\0/.test(q)) throw new Error('It is not a query.');
    // The root element tells XML's syntaxes apart better than the extension does.
    const named = q.trimStart().startsWith('<') ? [] : syntaxesOf(file);
    go({ ...noQuery, view: 'query', run: '', q, from: named.length === 1 ? named[0].name : '' });
  } catch (error) {
    complain(`${file.name} was not opened.`, error);
  }
}

/** @type {import('./completion.js').Provider} */
async function completions(q, caret, signal) {
  const { start, end, candidates } = await api.complete({ ...state, q }, charactersBefore(q, caret), signal);
  const positions = new Positions(q);
  return { start: positions.after(start), end: positions.after(end), candidates };
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (state.view !== 'query' || event.isComposing || document.querySelector('dialog[open]')) return;
  if (event.key === 'Escape') stopRun();
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey || event.target.matches('#options input'))) {
    event.preventDefault();
    run();
  }
}

/** Call it once the catalog is loaded. */
export function setUpQuery() {
  fill(
    byId('syntax'),
    h('option', { value: '' }, 'Any syntax'),
    catalog.syntaxes.map(({ name }) => h('option', { value: name }, syntaxTitle(name))),
  );
  byId('syntax').addEventListener('change', (event) => edit({ from: event.target.value }));
  textarea.addEventListener('input', () => edit({ q: textarea.value }));
  new Completer(textarea, completions, (offset) => painter.rectAt(offset));
  completeColumns(() => rowType(state) ?? firstEntity());
  byId('run').addEventListener('click', run);
  byId('stop').addEventListener('click', stopRun);
  byId('format').addEventListener('click', format);
  byId('share').addEventListener('click', () => copy(address(), 'Copied the link. It holds the query, but not the token.'));
  byId('open-query').addEventListener('click', () => byId('query-file').click());
  byId('query-file').addEventListener('change', async ({ target }) => {
    if (target.files.length) await openQuery(target.files[0]);
    target.value = '';
  });
  document.addEventListener('keydown', onKey);
}
