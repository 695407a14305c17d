// Shows and orders the values of rows and attributes.

import { href } from './address.js';
import { h, joined, some } from './dom.js';

/**
 * An instance has no id if an expression made it. A property has its own value.
 * @typedef {{id: number | bigint | null, type: string | null, label?: string, model?: string,
 *   attributes?: Record<string, Value>, value?: Value}} Instance
 * @typedef {null | boolean | number | bigint | string | Instance | Value[]} Value
 */

const firstMembers = 12;
const shownDigits = 12;

/** @param {Value} value @returns {value is Instance} */
export const isInstance = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Whether it is an instance of a model, and not one that an expression made. @param {Value} value */
export const isStored = (value) => isInstance(value) && value.id !== null;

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
    return h(
      'span',
      {},
      '(',
      some([...value.keys()], firstMembers, (at) => [valueOf(value[at], model), at < value.length - 1 && ', ']),
      ')',
    );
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
  return h(
    'a',
    { class: 'instance', href: hrefOf(instance, model) },
    h('span', { class: 'id' }, `#${instance.id}`),
    ' ',
    h('span', { class: 'type' }, instance.type),
    instance.label ? [' ', h('bdi', { class: 'label' }, instance.label)] : null,
  );
}

/** @param {Value} value */
const rankOf = (value) => [value === null, isNumber(value), typeof value === 'string', typeof value === 'boolean', true].indexOf(true);

/** By character code, which is not the order of UTF-16. @param {string} a @param {string} b */
function compareTexts(a, b) {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** The order of --sort, in which one value counts as a list of one. @param {Value} a @param {Value} b @returns {number} */
export function compare(a, b) {
  if (Array.isArray(a) || Array.isArray(b)) {
    const [left, right] = [[a].flat(), [b].flat()];
    for (let at = 0; at < left.length && at < right.length; at++) {
      const order = compare(left[at], right[at]);
      if (order) return order;
    }
    return left.length - right.length;
  }
  if (rankOf(a) !== rankOf(b) || a === null) return rankOf(a) - rankOf(b);
  if (typeof a === 'string') return compareTexts(a, b);
  if (isInstance(a)) return compareTexts(a.model ?? '', b.model ?? '') || compare(a.id, b.id);
  return (a > b) - (a < b);
}
