// Draws an instance between its users and what it refers to. Each box is a link.

import { digits, placeholder, svg } from './dom.js';
import { hrefOf, isStored, titleOf } from './values.js';

/** @typedef {import('./values.js').Instance} Instance */
/** @typedef {import('./values.js').Value} Value */
/** @typedef {{attribute: string, instance?: Instance, rest?: number}} Neighbour an instance, or the count of those that are left out */
/** @typedef {{x: number, y: number, width: number}} Box */

// Sizes are in pixels, and a character is one of the 12-pixel monospaced font.
const [boxHeight, margin, padding, characterWidth, bend, captionHeight] = [36, 10, 8, 7.3, 40, 16];
const [mostByAttribute, narrowestInColumns] = [2, 900];

/** @param {Record<string, Value>} fields @returns {Neighbour[]} */
function listed(fields) {
  return Object.entries(fields).flatMap(([name, value]) => {
    const attribute = name.split('.').at(-1);
    const instances = [value].flat(Infinity).filter(isStored);
    const shown = instances.length > mostByAttribute + 1 ? mostByAttribute : instances.length;
    const drawn = instances.slice(0, shown).map((instance) => ({ attribute, instance }));
    return shown < instances.length ? [...drawn, { attribute, rest: instances.length - shown }] : drawn;
  });
}

/** @param {import('./api.js').Description} d @param {string} model @param {number} room */
export function neighboursOf(d, model, room) {
  const [users, targets] = [listed(d.users), listed(d.attributes)];
  if (!users.length && !targets.length) return placeholder('It refers to nothing, and nothing refers to it.');
  const { height, centre, arrows, places } = (room < narrowestInColumns ? stacked : inColumns)(users, targets, room);
  const head = svg(
    'marker',
    { id: 'head', markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, orient: 'auto', markerUnits: 'userSpaceOnUse' },
    svg('path', { d: 'M0 0L8 4L0 8z' }),
  );
  return svg(
    'svg',
    { viewBox: `0 0 ${room} ${height}`, role: 'group', 'aria-label': `The users and references of ${titleOf(d)}` },
    svg('defs', {}, head),
    arrows,
    [...users, ...targets].map(({ attribute, instance, rest }, at) =>
      instance
        ? svg(
            'a',
            {
              href: hrefOf(instance, model),
              'aria-label': `${at < users.length ? 'used by' : attribute} ${titleOf(instance)} ${instance.label ?? ''}`,
            },
            boxOf(places[at], titleOf(instance), instance.label),
          )
        : svg('g', { class: 'rest' }, boxOf(places[at], `${digits(rest)} more`)),
    ),
    svg('g', { class: 'chosen' }, boxOf(centre, titleOf(d), d.label)),
  );
}

/** Users on the left, and references on the right. @param {Neighbour[]} users @param {Neighbour[]} targets @param {number} room */
function inColumns(users, targets, room) {
  const pitch = boxHeight + 6;
  const height = Math.max(users.length, targets.length) * pitch + 2 * margin;
  const width = Math.min(330, room * 0.215);
  const gap = Math.min(260, (room - 3 * width - 2 * margin) / 2);
  const centre = { x: (room - width) / 2, y: (height - boxHeight) / 2, width };
  const column = (side, x) => side.map((_, at) => ({ x, y: (height - (side.length - 1) * pitch - boxHeight) / 2 + at * pitch, width }));
  const [left, right] = [column(users, centre.x - gap - width), column(targets, centre.x + width + gap)];
  const middle = height / 2;
  const curve = (x, from, to) => `C${x + bend / 2} ${from} ${x + bend / 2} ${to} ${x + bend} ${to}`;
  const turn = centre.x - bend - padding;
  const captionWidth = gap - bend - 2 * padding;
  const arrows = [
    left.map(({ x, y }, at) => [
      arrow(`M${x + width} ${y + boxHeight / 2}H${turn}${curve(turn, y + boxHeight / 2, middle)}H${centre.x}`),
      text(x + width + padding, y + boxHeight / 2 - 5, captionWidth, users[at].attribute, 'attribute'),
    ]),
    right.map(({ x, y }, at) => [
      arrow(`M${centre.x + width} ${middle}${curve(centre.x + width, middle, y + boxHeight / 2)}H${x}`),
      text(x - padding - 4, y + boxHeight / 2 - 5, captionWidth, targets[at].attribute, 'attribute end'),
    ]),
  ];
  return { height, centre, arrows, places: [...left, ...right] };
}

/** Users above, and references below, for a narrow screen. @param {Neighbour[]} users @param {Neighbour[]} targets @param {number} room */
function stacked(users, targets, room) {
  const pitch = boxHeight + captionHeight + 6;
  const [spine, x] = [margin + 12, margin + 40];
  const rowAt = (row) => ({ x, y: margin + captionHeight + row * pitch, width: room - x - margin });
  const centre = { x: margin, y: rowAt(users.length).y - 4, width: room - 2 * margin };
  const places = [...users.map((_, at) => rowAt(at)), ...targets.map((_, at) => rowAt(users.length + 1 + at))];
  const arrows = [...users, ...targets].map(({ attribute }, at) => {
    const { y, width } = places[at];
    const path =
      at < users.length ? `M${x} ${y + boxHeight / 2}H${spine}V${centre.y}` : `M${spine} ${centre.y + boxHeight}V${y + boxHeight / 2}H${x}`;
    return [arrow(path), text(x, y - 4, width, attribute, 'attribute')];
  });
  return { height: rowAt(places.length).y + boxHeight + margin, centre, arrows, places };
}

/** @param {string} d */
const arrow = (d) => svg('path', { class: 'arrow', d, 'marker-end': 'url(#head)' });

/** A line of text, cut to a width. @param {number} x @param {number} y @param {number} width @param {string} whole @param {string} kind */
function text(x, y, width, whole, kind) {
  const characters = [...whole];
  // The scripts of East Asia, and emoji, are twice as wide.
  let used = 0;
  const fitting = characters.filter((character) => (used += character >= '\u2e80' ? 2 : 1) <= width / characterWidth);
  return svg('text', { x, y, class: kind }, fitting.length < characters.length ? `${fitting.slice(0, -1).join('')}…` : whole);
}

/** @param {Box} box @param {string} title @param {string} [label] */
function boxOf({ x, y, width }, title, label) {
  const inner = width - 2 * padding;
  return [
    svg('title', {}, [title, label].filter(Boolean).join('\n')),
    svg('rect', { x, y, width, height: boxHeight, rx: 6 }),
    text(x + padding, y + (label ? 15 : 22), inner, title, 'name'),
    label && text(x + padding, y + 29, inner, label, 'label'),
  ];
}
