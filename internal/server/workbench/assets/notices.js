// Short messages in a corner, questions, and the clipboard.

import { byId, fill, h } from './dom.js';
import { failure, problemList } from './problems.js';

const shownFor = 4000;

/** A message that stays until its task ends. @param {string} text @param {() => void} [cancel] */
export function notice(text, cancel) {
  const element = h('div', { class: 'notice' }, h('span', {}, text), cancel && h('button', { type: 'button', onclick: cancel }, 'Cancel'));
  const keep = (...children) =>
    fill(element, h('div', {}, children), h('button', { type: 'button', onclick: () => element.remove() }, 'Close'));
  byId('notices').append(element);
  return {
    remove: () => element.remove(),
    /** @param {string} outcome @param {import('./api.js').Diagnostic[]} warnings which stay until they are closed */
    done(outcome, warnings = []) {
      if (warnings.length) {
        keep(h('strong', {}, outcome), problemList(warnings));
        return;
      }
      fill(element, h('span', {}, outcome));
      setTimeout(() => element.remove(), shownFor);
    },
    /** @param {string} outcome @param {Error} error */
    failed: (outcome, error) => keep(h('strong', {}, outcome), failure(error)),
  };
}

/** @param {string} text */
export const say = (text) => notice(text).done(text);

/** @param {string} outcome @param {Error} error */
export const complain = (outcome, error) => notice(outcome).failed(outcome, error);

/** @param {string} question @param {string} action @returns {Promise<boolean>} */
export function confirmed(question, action) {
  const dialog = byId('confirm');
  fill(byId('confirm-question'), question);
  fill(byId('confirm-yes'), action);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }));
}

/** @param {string} text @param {string} outcome */
export async function copy(text, outcome) {
  try {
    await navigator.clipboard.writeText(text);
    say(outcome);
  } catch {
    complain('Nothing was copied.', new Error('The browser allows that only over HTTPS or on this computer. Copy it by hand.'));
  }
}
