// The fields for columns, groups, order and parameters.

import { edit, state } from './address.js';
import * as api from './api.js';
import { Completer } from './completion.js';
import { byId, fill, h } from './dom.js';

const panel = byId('options');
const parameters = byId('parameters');
/** @type {(HTMLInputElement | HTMLSelectElement)[]} */
const fields = [...panel.querySelectorAll('[name]')];

/** @returns {string[]} each as NAME=VALUE */
const typedParameters = () =>
  [...parameters.children]
    .map((row) => [...row.querySelectorAll('input')].map((input) => input.value))
    .filter(([name]) => name.trim())
    .map(([name, value]) => `${name.trim()}=${value}`);

/** @param {string} setting */
function parameterRow(setting) {
  const [name, ...value] = setting.split('=');
  const plain = { spellcheck: 'false', autocapitalize: 'off' };
  const remove = () => {
    row.remove();
    byId('add-parameter').focus();
    edit({ param: typedParameters() });
  };
  const row = h(
    'div',
    { class: 'parameter' },
    h('input', { ...plain, value: name, placeholder: 'name', 'aria-label': 'Name of the parameter' }),
    '=',
    h('input', { ...plain, value: value.join('='), placeholder: 'value', 'aria-label': 'Value of the parameter' }),
    h('button', { class: 'quiet', type: 'button', 'aria-label': 'Remove the parameter', onclick: remove }, '×'),
  );
  return row;
}

/** @param {import('./address.js').State} now */
export function showOptions(now) {
  for (const field of fields) if (field.value !== now[field.name]) field.value = now[field.name];
  if (JSON.stringify(typedParameters()) !== JSON.stringify(now.param)) fill(parameters, now.param.map(parameterRow));
  const given = fields.filter((field) => field.value).map((field) => `${field.name} ${field.value}`);
  fill(byId('options-summary'), [...given, ...now.param].join('  ·  '));
}

/**
 * Completes the columns in the fields, by asking what can follow the same path in a QUERY.
 * @param {() => string | undefined} rowType names the entity that the rows are of
 */
export function completeColumns(rowType) {
  /** @type {import('./completion.js').Provider} */
  const provider = async (text, caret, signal) => {
    const [path] = text.slice(0, caret).match(/[\w.]*$/);
    const [rest] = text.slice(caret).match(/^\w*/);
    const word = { start: caret - path.split('.').at(-1).length, end: caret + rest.length };
    if (!rowType() || /(\bAS\s+|:|^[^']*('[^']*'[^']*)*'[^']*)$/i.test(text.slice(0, word.start))) return { ...word, candidates: [] };
    const q = `QUERY(x <* ${rowType()} | x.${path}`;
    return { ...word, candidates: (await api.complete({ ...state, q, from: 'express' }, q.length, signal)).candidates };
  };
  for (const field of panel.querySelectorAll('[data-columns]')) new Completer(field, provider, () => field.getBoundingClientRect());
}

for (const field of fields) {
  Object.assign(field, { spellcheck: false, autocomplete: 'off', autocapitalize: 'off' });
  field.addEventListener('input', () => edit({ [field.name]: field.value }));
}
parameters.addEventListener('input', () => edit({ param: typedParameters() }));
byId('add-parameter').addEventListener('click', () => parameters.appendChild(parameterRow('')).firstChild.focus());
// On a phone the fields would push the results off the screen.
panel.open = matchMedia('(min-width: 1000px)').matches;
