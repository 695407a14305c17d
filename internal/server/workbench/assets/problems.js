// Shows diagnostics, and the failures of requests.

import { Problem, queryName } from './api.js';
import { h, some } from './dom.js';

/** @typedef {import('./api.js').Diagnostic} Diagnostic */
/** @typedef {{reveal: (d: Diagnostic) => void, apply: (fix: import('./api.js').Fix) => void}} Actions */

const firstShown = 20;

/** @param {Diagnostic} d */
export const isInQuery = (d) => d.file === queryName && d.line > 0;

/** @param {Error} error @returns {Diagnostic[]} */
export const diagnosticsOf = (error) =>
  error instanceof Problem && error.diagnostics.length ? error.diagnostics : [{ severity: 'error', message: error.message }];

/** @param {Diagnostic[]} diagnostics @param {Actions} [actions] for those of the text in the editor */
export function problemList(diagnostics, actions) {
  return (
    diagnostics.length > 0 &&
    h(
      'ul',
      { class: 'problems' },
      some(diagnostics, firstShown, (d) => item(d, actions), 'li'),
    )
  );
}

/** @param {Error} error */
export const failure = (error) => h('div', { role: 'alert' }, problemList(diagnosticsOf(error)));

/** @param {Diagnostic} d @param {Actions} [actions] */
function item(d, actions) {
  const position = d.line ? `${d.line}:${d.column}` : '';
  const canAct = actions && isInQuery(d);
  const place = canAct
    ? h('button', { class: 'place', type: 'button', title: 'Go there', onclick: () => actions.reveal(d) }, position)
    : h('span', { class: 'place' }, [d.file !== queryName && d.file, position].filter(Boolean).join(':'));
  const fixes =
    canAct &&
    d.fixes?.map((fix) =>
      h(
        'button',
        {
          class: 'fix',
          type: 'button',
          title: fix.certain ? 'This keeps the meaning' : 'This is a guess',
          onclick: () => actions.apply(fix),
        },
        fix.title,
      ),
    );
  return h(
    'li',
    { class: d.severity },
    h('span', { class: 'severity' }, d.severity),
    ' ',
    place,
    ' ',
    h('span', {}, d.message),
    ' ',
    d.hint && h('span', { class: 'muted' }, d.hint),
    ' ',
    d.code && h('code', { class: 'muted' }, d.code),
    ' ',
    fixes,
  );
}
