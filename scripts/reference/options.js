// Flags, from the usage tables, and config keys, from the request schema.
import { USAGES } from '../../lib/args/usage/index.ts';
import { configJsonSchema } from '../../lib/contracts/request/config-schema.ts';
import { formatCount } from '../../lib/text/figures.ts';
import { bullets, code, section } from './markdown.js';

const optionsOf = (usage) => Object.values(usage.options).flat();
const AUDIT_OPTIONS = optionsOf(USAGES.audit);

/** Help is plain text, in which a star is no emphasis. */
const fromPlainText = (text) => text.replace(/[*\\]/g, '\\$&').replace(/(?<=^| )--?[a-z][a-z-]*/g, code);

function flagLine({ flag, letter, value, repeatable, help }) {
  const spelling = `${letter ? `-${letter}, ` : ''}--${flag}${value ? ` ${value}` : ''}`;
  return `${code(spelling)}${repeatable ? '\\*' : ''}: ${fromPlainText(help)}`;
}

function commandSection([name, usage]) {
  const lead = `${code(`check-css ${name === 'audit' ? '[audit]' : name} ${usage.synopsis}`)}: ${usage.description}.`;
  const isShared = (option) => name !== 'audit' && AUDIT_OPTIONS.includes(option);
  const groups = Object.entries(usage.options).flatMap(([heading, options]) => {
    const list = bullets(options.filter((option) => !isShared(option)).map(flagLine));
    return list && heading !== 'Options' ? [`${fromPlainText(heading)}:`, list] : [list];
  });
  const shared = optionsOf(usage)
    .filter(isShared)
    .map(({ flag }) => code(`--${flag}`));
  return section(name, lead, ...groups, shared.length > 0 && `As in \`audit\`: ${shared.join(', ')}.`);
}

export const flagSections = () => Object.entries(USAGES).map(commandSection);

/** `{ maxItems: 1000, items: { maxLength: 200 } }` gives `1,000 items` and `each 200 characters`. */
function boundsOf(schema) {
  const {
    minimum = 0,
    maximum,
    maxLength,
    maxItems,
    items,
    additionalProperties,
    properties = {},
    anyOf = [],
  } = schema;
  const each = items ?? additionalProperties;
  const sides = anyOf.flatMap((form) => form.properties?.width ?? []);
  return [
    // Zod gives every integer a maximum.
    ...(maximum < Number.MAX_SAFE_INTEGER ? [`${minimum > 0 ? minimum : 'up'} to ${formatCount(maximum)}`] : []),
    ...(maxItems ? [`${formatCount(maxItems)} items`] : []),
    ...(maxLength ? [`${formatCount(maxLength)} characters`] : []),
    ...(each ? boundsOf(each).map((bound) => `each ${bound}`) : []),
    ...sides.flatMap(boundsOf).map((bound) => `${bound} pixels a side`),
    ...(properties.steps ? [`${formatCount(properties.steps.maxItems)} steps`] : []),
  ];
}

/** A key that has a flag is explained there, so its line is needed only for bounds or another name. */
export function keyLists() {
  const { $schema: _, ...keys } = configJsonSchema().properties;
  const plain = [];
  const lines = [];
  for (const [key, schema] of Object.entries(keys)) {
    const flag = AUDIT_OPTIONS.find((option) => option.key === key)?.flag;
    const isNamedAlike = flag?.replace(/^no-|-/g, '') === key.toLowerCase();
    const bounds = boundsOf(schema).join(', ');
    const name = code(key) + (flag && !isNamedAlike ? ` (${code(`--${flag}`)})` : '');
    if (!flag) lines.push(`${name}: ${schema.description}${bounds && ` Limit: ${bounds}.`}`);
    else if (bounds) lines.push(`${name}: ${bounds}`);
    else plain.push(name);
  }
  return [bullets(lines), `The other keys are ${plain.join(', ')}.`];
}
