// The page's state, which lives in the fragment of its address: so it can be shared, and Back and Forward work.

import { h } from './dom.js';
import { takeToken } from './token.js';

/** What a run depends on, but for its models. */
export const noQuery = Object.freeze({
  q: '',
  from: '',
  show: '',
  each: '',
  'group-by': '',
  sort: '',
  limit: '',
  rows: '',
  param: /** @type {string[]} */ ([]),
});

const defaults = Object.freeze({
  view: 'query',
  // What the query is asked of: one model, all of them, or only a schema.
  model: '',
  all: '',
  schema: '',
  ...noQuery,
  // Set once the query has been run as it stands. Such an address runs it again.
  run: '',
  tab: 'table',
  // The instance view's model and instance, and the schema browser's name.
  in: '',
  id: '',
  name: '',
});

/** @typedef {{-readonly [K in keyof typeof defaults]: K extends 'param' ? string[] : string}} State */

/** @type {State} */
export let state = { ...defaults };

/** @type {((state: State, isEdit: boolean) => void)[]} */
const listeners = [];
// A draft is an entry of the history that holds nothing worth going back to, so the next edit or run takes its place.
let isDraft = false;
let pendingWrite = 0;

/** @param {(state: State, isEdit: boolean) => void} listener */
export const onChange = (listener) => listeners.push(listener);

/** @param {Partial<State>} fields */
function encode(fields) {
  const encoded = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    for (const one of [value].flat()) if (one) encoded.append(name, one);
  }
  return `#${encoded}`;
}

/** @param {string} fragment @returns {Partial<State>} */
function decode(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  return Object.fromEntries(
    Object.keys(defaults)
      .filter((name) => fields.has(name))
      .map((name) => [name, name === 'param' ? fields.getAll(name) : fields.get(name).replace(/\r\n?/g, '\n')]),
  );
}

const fragment = () => encode(Object.fromEntries(Object.entries(state).filter(([name, value]) => value !== defaults[name])));

/** Brings the address up to date, and returns it. */
export function address() {
  clearTimeout(pendingWrite);
  history.replaceState(null, '', fragment());
  return location.href;
}

/** @param {Partial<State>} changes @param {boolean} isEdit */
function apply(changes, isEdit) {
  state = { ...state, ...changes };
  for (const listener of listeners) listener(state, isEdit);
}

/** Changes the query. All the edits between two runs are one entry of the history. @param {Partial<State>} changes */
export function edit(changes) {
  if (!isDraft) history.pushState(null, '', address());
  isDraft = true;
  apply({ ...changes, run: '' }, true);
  // Browsers limit how often the address may change.
  clearTimeout(pendingWrite);
  pendingWrite = setTimeout(address, 300);
}

/** Changes the state within this entry of the history. @param {Partial<State>} changes */
export function amend(changes) {
  if (changes.run) isDraft = false;
  apply(changes, false);
  address();
}

/** Goes to a new entry of the history. @param {Partial<State>} changes */
export function go(changes) {
  const before = address();
  isDraft = false;
  apply({ in: '', id: '', name: '', ...changes }, false);
  if (fragment() !== new URL(before).hash) history.pushState(null, '', fragment());
}

/** The changes that put a query in the editor and run it. @param {Partial<State>} query @returns {Partial<State>} */
export const running = (query) => ({ ...noQuery, ...query, view: 'query', run: '1' });

/** The changes that choose one model. @param {string} model @returns {Partial<State>} */
export const onModel = (model) => ({ model, all: '', schema: '' });

/** @param {Partial<State>} changes */
export const href = encode;

/** @param {Partial<State>} changes @param {import('./dom.js').Child[]} children */
export const link = (changes, ...children) => h('a', { href: href(changes) }, children);

/** A link holds only what it changes, so that following it keeps the query, unless it has its own. @param {MouseEvent} event */
function follow(event) {
  const target = event.target.closest?.('a[href^="#"]');
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  const changes = decode(target.getAttribute('href'));
  const on = changes.model || changes.schema ? { model: '', all: '', schema: '', run: changes.model === state.model ? state.run : '' } : {};
  go({ ...(changes.q ? { ...noQuery, tab: 'table' } : {}), ...on, ...changes });
}

/** Reads the address, now and whenever the user changes it. @param {(state: State) => Partial<State>} complete gives what it lacks */
export function watchAddress(complete) {
  const read = () => {
    clearTimeout(pendingWrite);
    takeToken();
    const found = { ...defaults, ...decode(location.hash) };
    isDraft = !found.q && found.view === 'query';
    apply({ ...found, ...complete(found) }, false);
  };
  document.addEventListener('click', follow);
  addEventListener('popstate', read);
  read();
}
