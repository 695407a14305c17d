// Draws a query's plan with what each step gave, and says why a result is empty.

import { digits, h, meter } from './dom.js';

/** @typedef {import('./api.js').Explanation} Explanation */
/** @typedef {import('./api.js').PlanNode} PlanNode */

const mostUnfolded = 12;

/** @param {PlanNode} node @returns {PlanNode[]} */
const everyNode = (node) => [node, ...(node.children ?? []).flatMap(everyNode)];

/** @param {Explanation[]} explanations */
export const plansOf = (explanations) =>
  h(
    'div',
    { class: 'plans scroller', tabindex: 0 },
    explanations.map((e) =>
      h('section', {}, h('h3', {}, e.title), h('div', { class: 'pair' }, treesOf(e.before, e.after)), remarksOf(e.remarks ?? [])),
    ),
  );

/** @param {Explanation[]} explanations of one result, on each model */
export const whyEmpty = (explanations) =>
  h(
    'div',
    { class: 'plans scroller', tabindex: 0 },
    explanations.map((e) => {
      const plan = [e.before, e.after].find((root) => everyNode(root).some((node) => node.emptied));
      const step = plan && everyNode(plan).find((node) => node.emptied);
      return h(
        'section',
        { class: 'why' },
        h('h3', {}, 'No rows', step && [': nothing is left after ', h('code', {}, step.label)]),
        explanations.length > 1 && h('p', { class: 'muted' }, e.title),
        h('div', { class: 'pair' }, treesOf(plan ?? e.before), remarksOf((e.remarks ?? []).filter((line) => !line.startsWith('rules:')))),
      );
    }),
  );

/** @param {string[]} remarks */
const remarksOf = (remarks) => remarks.length > 0 && h('pre', { class: 'remarks' }, remarks.join('\n'));

/** Plans to one scale, which is logarithmic since counts differ by millions. @param {PlanNode[]} roots */
function treesOf(...roots) {
  const most = roots.flatMap(everyNode).reduce((found, node) => Math.max(found, Number(node.count) || 0), 1);
  return roots.map((root) =>
    h('div', { class: 'plan' }, h('h4', {}, root.label, h('span', { class: 'muted' }, root.count)), listOf(root, most)),
  );
}

/** @param {PlanNode} parent @param {number} most the greatest count */
const listOf = (parent, most) =>
  h(
    'ol',
    {},
    parent.children?.map((node) => h('li', {}, branchOf(node, most))),
  );

/**
 * A view's name can stand for dozens of steps, so a large branch is folded unless the result ends in it.
 * @param {PlanNode} node
 * @param {number} most
 */
function branchOf(node, most) {
  const count = Number(node.count);
  const box = h(
    node.children ? 'summary' : 'div',
    { class: `node ${node.step ? 'step' : ''} ${node.emptied ? 'emptied' : ''}` },
    h('code', {}, node.label),
    node.emptied && h('strong', {}, 'empty from here'),
    node.count && h('span', { class: 'gave' }, digits(count), meter(Math.log1p(count) / Math.log1p(most))),
  );
  const all = everyNode(node);
  const open = all.length <= mostUnfolded || all.some((inner) => inner.emptied);
  return node.children ? h('details', { open }, box, listOf(node, most)) : box;
}
