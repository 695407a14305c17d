// The instance view: attributes, users, what the built-in views say, and the neighbours.

import { link, onModel, running } from './address.js';
import * as api from './api.js';
import { byId, digits, fill, h, joined, placeholder, some } from './dom.js';
import { Latest } from './latest.js';
import { neighboursOf } from './neighbours.js';
import { failure } from './problems.js';
import { hrefOf, isInstance, titleOf, valueOf } from './values.js';

/** @typedef {import('./values.js').Value} Value */

const view = byId('instance-view');
const request = new Latest();
const firstListed = 8;
const narrowest = 280;
/** @type {(() => void) | null} */
let redraw = null;

/** @param {import('./address.js').State} now */
export function showInstance(now) {
  redraw = null;
  fill(view, placeholder('Reading the instance'));
  request.run(
    (signal) => api.instance(now, signal),
    (found) => show(found, now.in),
    (error) => fill(view, h('section', { class: 'card' }, failure(error))),
  );
}

/** @param {api.Description} d @param {string} model */
function show(d, model) {
  const drawing = h('div', { class: 'drawing' });
  const types = (d.type?.split('+') ?? []).map((name) => link({ view: 'schema', name, ...onModel(model) }, name));
  fill(
    view,
    h(
      'section',
      { class: 'card title' },
      h('h2', {}, `#${d.id} `, joined(types, ' + '), d.label ? [' ', h('bdi', { class: 'label' }, d.label)] : null),
      h('p', { class: 'muted' }, d.file ?? model, d.line && `, line ${digits(d.line)}`),
      h(
        'p',
        { class: 'links' },
        link({ view: 'query' }, 'Back to the query'),
        link(running({ q: `#${d.id}`, show: '*', ...onModel(model) }), 'Start a query from it'),
      ),
    ),
    h('section', { class: 'card', 'aria-label': 'Neighbours' }, h('h3', { class: 'bar' }, 'Neighbours'), drawing),
    h(
      'div',
      { class: 'columns' },
      h(
        'div',
        {},
        section('Attributes', d.attributes, model, 'The schema gives it none.'),
        section('Used by', d.users, model, 'Nothing refers to it.'),
      ),
      Object.keys(d.views).length > 0 &&
        h(
          'div',
          {},
          Object.entries(d.views).map(([name, fields]) => section(`As ${name}`, unwrapped(fields), model, '')),
        ),
    ),
  );
  redraw = () => {
    fill(drawing, neighboursOf(d, model, Math.max(drawing.clientWidth, narrowest)));
    drawing.scrollTop = (drawing.querySelector('.chosen')?.getBBox().y ?? 0) - drawing.clientHeight / 2;
  };
  redraw();
  document.title = `${titleOf(d)} · qtrans`;
}

/** @param {string} title @param {Record<string, Value>} fields @param {string} model @param {string} ifNone */
function section(title, fields, model, ifNone) {
  const rows = Object.entries(fields).map(([name, value]) =>
    h(
      'tr',
      {},
      h(
        'th',
        { scope: 'row' },
        name.split(/(?<=[._])|(?<=[a-z])(?=[A-Z])/).map((part) => [part, h('wbr')]),
      ),
      h('td', {}, fieldOf(value, model)),
    ),
  );
  if (!rows.length && !ifNone) return null;
  return h(
    'section',
    { class: 'card', 'aria-label': title },
    h('h3', { class: 'bar' }, title),
    rows.length ? h('table', { class: 'facts' }, h('tbody', {}, rows)) : placeholder(ifNone),
  );
}

/** A view gives even a single value as a list. @param {api.Fields} fields */
const unwrapped = (fields) =>
  Object.fromEntries(
    Object.entries(fields).map(([name, values]) => [name, values.length === 1 && !isInstance(values[0]) ? values[0] : values]),
  );

/** Gives each instance a line, and each property its value. @param {Value} value @param {string} model */
function fieldOf(value, model) {
  if (!Array.isArray(value) || !value.some(isInstance)) return valueOf(value, model);
  const isProperty = (member) => isInstance(member) && 'value' in member;
  const line = (member) =>
    h(
      'li',
      {},
      isProperty(member)
        ? [
            h('a', { href: hrefOf(member, model), title: titleOf(member) }, h('bdi', {}, member.label || titleOf(member))),
            ' = ',
            valueOf(member.value, model),
          ]
        : valueOf(member, model),
    );
  return h('ul', {}, some(value, value.some(isProperty) ? value.length : firstListed, line, 'li'));
}

let width = innerWidth;
addEventListener('resize', () => {
  if (innerWidth !== width && !view.hidden) redraw?.();
  width = innerWidth;
});
