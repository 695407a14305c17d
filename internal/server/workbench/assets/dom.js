// Makes elements. A string that is given as a child only ever becomes a text node.

/** @typedef {Node | string | number | false | null | undefined | Child[]} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => void)>} Attributes */

/** @param {string} id @returns {any} */
export const byId = (id) => document.getElementById(id);

/**
 * An HTML element. An attribute such as onclick is a listener.
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/** An SVG element. @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {Child[]} children */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  return fill(element, children);
}

/** Replaces what an element holds. @template {Element} E @param {E} element @param {Child[]} children */
export function fill(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) {
    if (child !== false && child !== null && child !== undefined) fragment.append(child);
  }
  element.replaceChildren(fragment);
  return element;
}

/** @param {Child[]} children @param {string} separator @returns {Child[]} */
export const joined = (children, separator) => children.map((child, at) => (at ? [separator, child] : child));

/** A line that stands in for content. @param {Child[]} children */
export const placeholder = (...children) => h('p', { class: 'empty' }, children);

/** A bar on a track. @param {number} share of the track, from 0 to 1 @param {number} start likewise */
export function meter(share, start = 0) {
  const bar = h('span');
  bar.style.width = `${100 * share}%`;
  bar.style.marginLeft = `${100 * start}%`;
  return h('span', { class: share > 0 ? 'meter' : 'meter none', 'aria-hidden': 'true' }, bar);
}

/** @param {number} count */
export const digits = (count) => count.toLocaleString('en');

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${digits(count)} ${noun}${count === 1 ? '' : 's'}`;

/**
 * The first items, and a button that shows more of them.
 * @template T @param {T[]} items @param {number} first @param {(item: T) => Child} render @param {string} tag of the button's wrapper
 * @returns {Child[]}
 */
export function some(items, first, render, tag = 'span') {
  const step = 500;
  if (items.length <= first) return items.map(render);
  const reveal = () => {
    const next = fill(h('div'), some(items.slice(first), step, render, tag));
    const link = next.querySelector('a');
    more.replaceWith(...next.childNodes);
    link?.focus({ preventScroll: true });
  };
  const button = h('button', { class: 'more', type: 'button', onclick: reveal }, `${digits(items.length - first)} more`);
  const more = h(tag, {}, button);
  return [items.slice(0, first).map(render), more];
}
