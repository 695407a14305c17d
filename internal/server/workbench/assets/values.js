// Shows and orders the values of rows and attributes.

import { href } from './address.js';
import { h, joined, some } from './dom.js';

/**
 * An instance has no id if an expression made it. A property has its own value.
 * @typedef {{id: number | bigint | null, type: string | null, label?: string, model?: string, attributes?: Record<string, Value>, value?: Value}} Instance
 * @typedef {null | boolean | number | bigint | string | Instance | Value[]} Value
 */

const firstMembers = 12;
const shownDigits = 12;
const collator = new Intl.Collator('en', { numeric: true });

/** @param {Value} value @returns {value is Instance} */
export const isInstance = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** @param {Value} value */
export const isNumber = (value) => typeof value === 'number' || typeof value === 'bigint';

/** Rounds away the noise of binary fractions. @param {number | bigint} number */
const numberText = (number) => String(typeof number === 'bigint' || Number.isInteger(number) ? number : +number.toPrecision(shownDigits));

/** @param {Instance} instance */
export const titleOf = ({ id, type }) => [id !== null && `#${id}`, type].filter(Boolean).join(' ');

/** @param {Instance} instance @param {string} model that it is in, unless it says otherwise */
export const hrefOf = (instance, model) => href({ view: 'instance', in: instance.model ?? model, id: String(instance.id) });

/** @param {Value} value @returns {string} */
export function textOf(value) {
  if (value === null) return 'unset';
  if (Array.isArray(value)) return `(${value.map(textOf).join(', ')})`;
  if (isInstance(value)) return [titleOf(value), value.label].filter(Boolean).join(' ');
  return isNumber(value) ? numberText(value) : String(value);
}

/** @param {Value} value @param {string} model @returns {import('./dom.js').Child} */
export function valueOf(value, model) {
  if (value === null) return h('span', { class: 'unset', role: 'img', 'aria-label': 'unset', title: 'unset' }, '—');
  if (Array.isArray(value)) {
    return h('span', { class: 'members' }, some(value, firstMembers, (member) => h('span', {}, valueOf(member, model))));
  }
  if (isInstance(value)) return instanceOf(value, model);
  const text = textOf(value);
  return h('bdi', { class: typeof value, title: text !== String(value) && String(value) }, text);
}

/** @param {Instance} instance @param {string} model */
function instanceOf(instance, model) {
  if (instance.id === null) {
    const attributes = Object.entries(instance.attributes ?? {}).map(([name, value]) => [`${name}: `, valueOf(value, model)]);
    return h('span', {}, instance.type, '(', joined(attributes, ', '), ')');
  }
  return h('a', { class: 'instance', href: hrefOf(instance, model) },
    h('span', { class: 'id' }, `#${instance.id}`), ' ', h('span', { class: 'type' }, instance.type),
    instance.label ? [' ', h('bdi', { class: 'label' }, instance.label)] : null);
}

/** @param {Value} value */
const rankOf = (value) => (isNumber(value) ? 0 : ['boolean', 'string'].indexOf(typeof value) + 1 || (isInstance(value) ? 3 : value ? 4 : 5));

/** Numbers, truth values, texts, instances, aggregates, and then what is unset. @param {Value} a @param {Value} b @returns {number} */
export function compare(a, b) {
  if (rankOf(a) !== rankOf(b) || a === null) return rankOf(a) - rankOf(b);
  if (typeof a === 'string') return collator.compare(a, b);
  if (isInstance(a)) return compare(a.model ?? null, b.model ?? null) || compare(a.id, b.id);
  if (!Array.isArray(a)) return (a > b) - (a < b);
  for (let at = 0; at < a.length && at < b.length; at++) {
    const order = compare(a[at], b[at]);
    if (order) return order;
  }
  return a.length - b.length;
}
