// The schema browser: the names of a schema, and one declaration with a link on each name in it.

import { link, running } from './address.js';
import * as api from './api.js';
import { declarationsOf, subjectOf } from './catalog.js';
import { byId, counted, digits, fill, h, placeholder, some } from './dom.js';
import { Latest } from './latest.js';
import { failure } from './problems.js';

/**
 * @typedef {{schema: string, partial: boolean, views: string[], entities: string[], types: string[]}} Names
 * @typedef {{name: string, owner: string, kind: string, type: string}} Attribute
 * @typedef {{name: string, description?: string, paths?: string}} ViewAttribute
 * @typedef {{name: string, kind: string, description?: string, paths?: string, supertypes?: string[], subtypes?: string[],
 *   attributes?: Attribute[], view_attributes?: ViewAttribute[], users?: string[],
 *   choices?: string[], items?: string[], defined_as?: string}} Declaration
 */

const [list, filter, detail] = [byId('schema-names'), byId('schema-filter'), byId('declaration')];
const request = new Latest();
const firstListed = 200;
/** @type {Names | null} */
let names = null;
/** @type {Set<string>} */
let declared = new Set();
let chosen = '';

/** @param {string} name */
const linkTo = (name) => link({ view: 'schema', name }, name);

/** @param {import('./address.js').State} now */
export function showSchema(now) {
  const subject = subjectOf(now);
  request.run(
    async (signal) => {
      const found = await declarationsOf(subject);
      signal.throwIfAborted();
      takeNames(found);
      return now.name ? api.declaration(subject, now.name, signal) : null;
    },
    (declaration) => {
      const hadFocus = detail.contains(document.activeElement);
      chosen = declaration?.name ?? '';
      markChosen();
      fill(detail, declaration ? describe(declaration, subject) : overview());
      if (hadFocus) detail.focus();
    },
    (error) => fill(detail, failure(error)),
  );
}

/** @param {Names} found */
function takeNames(found) {
  if (found === names) return;
  names = found;
  declared = new Set([...names.views, ...names.entities, ...names.types]);
  listNames();
}

function listNames() {
  const typed = filter.value.trim().toLowerCase();
  const groups = [
    ['Views', names.views],
    ['Entities', names.entities],
    ['Types', names.types],
  ].map(([title, all]) => {
    const fitting = all.filter((name) => name.toLowerCase().includes(typed));
    if (typed) fitting.sort((a, b) => a.length - b.length);
    return (
      fitting.length > 0 && [
        h('li', { class: 'group' }, title),
        some(fitting, firstListed, (name) => h('li', { title: name }, linkTo(name)), 'li'),
      ]
    );
  });
  fill(list, groups.some(Boolean) ? groups : h('li', {}, placeholder('No name holds that.'))).scrollTop = 0;
  markChosen();
}

function markChosen() {
  for (const item of list.querySelectorAll('a')) item.ariaCurrent = item.textContent === chosen ? 'true' : null;
}

const overview = () => [
  h('div', { class: 'bar' }, h('h2', {}, names.schema)),
  placeholder(
    `${digits(names.entities.length)} entities, ${counted(names.types.length, 'type')} and ${counted(names.views.length, 'view')}. `,
    'Choose a name.',
    names.partial && [h('br'), 'This is the built-in dictionary, which has no rules or functions.'],
  ),
];

/** A text with a link on each word that the schema declares. @param {string} text */
const linked = (text) => text.split(/('[^']*'|\.?\w+)/).map((word) => (declared.has(word) ? linkTo(word) : word));

/** @param {string} title @param {string[] | undefined} items @param {(item: string) => import('./dom.js').Child} render */
const nameList = (title, items, render = linked) =>
  items?.length > 0 && [
    h('h3', {}, title),
    h(
      'ul',
      { class: 'names' },
      some(items, firstListed, (item) => h('li', {}, render(item)), 'li'),
    ),
  ];

/** @param {string} title @param {import('./dom.js').Child[][]} rows each a name and its cells */
const table = (title, rows) =>
  rows.length > 0 && [
    h('h3', {}, title),
    h(
      'table',
      { class: 'facts' },
      h(
        'tbody',
        {},
        rows.map(([name, ...cells]) => h('tr', {}, h('th', { scope: 'row' }, name), cells)),
      ),
    ),
  ];

/** @param {ViewAttribute} defined */
const definitionOf = ({ description, paths }) =>
  h('div', { class: 'paths' }, description?.split('\n\n')[0], paths && h('code', {}, linked(paths)));

/** @param {Declaration} d @param {api.Subject} subject */
function describe(d, subject) {
  const attributes = (kind) =>
    (d.attributes ?? [])
      .filter((a) => a.kind === kind)
      .map((a) => [a.name, h('td', {}, h('code', {}, linked(a.type))), h('td', { class: 'owner' }, h('code', {}, linked(a.owner)))]);
  return [
    h(
      'div',
      { class: 'bar' },
      h('h2', { class: 'spring' }, d.name, ' ', h('span', { class: 'muted' }, `${d.kind} of ${names.schema}`)),
      d.kind !== 'type' &&
        subject.model &&
        link(running({ q: d.name, show: d.kind === 'entity' && '*', model: subject.model }), 'List its instances'),
    ),
    h(
      'div',
      { class: 'scroller' },
      (d.description || d.paths) && h('div', { class: 'lead' }, definitionOf(d)),
      nameList('Supertypes', d.supertypes),
      nameList('Subtypes', d.subtypes),
      table('Attributes', attributes('explicit')),
      table('Derived attributes', attributes('derived')),
      table('Inverse attributes', attributes('inverse')),
      table(
        d.kind === 'view' ? 'Attributes' : 'Attributes from views',
        (d.view_attributes ?? []).map((a) => [a.name, h('td', {}, definitionOf(a))]),
      ),
      nameList('Referred to by', d.users),
      nameList('Choices', d.choices),
      nameList('Items', d.items, String),
      nameList('Defined as', d.defined_as ? [d.defined_as] : []),
    ),
  ];
}

filter.addEventListener('input', () => names && listNames());
filter.addEventListener('keydown', ({ key }) => {
  const exact = [...list.querySelectorAll('a')].find((item) => item.textContent.toLowerCase() === filter.value.trim().toLowerCase());
  if (key === 'Enter') (exact ?? list.querySelector('a'))?.click();
});
