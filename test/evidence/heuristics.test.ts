// For each heuristic that no other test needs, code as people write it, in which that one alone keeps a name.
import { expect, test } from 'vitest';
import { analyzeText } from '../../lib/evidence/analyze.ts';
import { analyzeMarkup } from '../../lib/evidence/markup/analyze-markup.ts';
import { indexSources } from '../../lib/evidence/sources/source-index.ts';
import { evidenceFor, evidenceOf, indexOfFacts } from '../support/facts.ts';
import { factsOf } from '../support/sources.ts';

const keeps = (index, name: string) => expect(evidenceFor(index, name) ? name : 'nothing').toBe(name);

test.each([
  ['[aria-haspopup]', `Object.assign(e, { ariaHasPopup: 'menu' })`],
  ['.dragover', `zone.ondragover = (event) => zone.classList.add(event.type)`],
  [".before:content-['x']", `f('<p class="before:content-[\\'x\\']">')`],
  ['.[&>p]:m-1.5', `f("<p class='[&>p]:m-1.5'>")`],
  ['.w-1/2', `f('<p class=w-1/2>')`],
  ['.card__title', `export const part = (a, b) => a + '__' + b; f('{"block":"card"}')`],
  ['.is-open', `f('Add is-open to the menu and try again')`],
  ['h3', `for (const tag of 'h2 h3'.split(' ')) f(tag)`],
  ['.icon-5-wide', `export const stem = (n) => 'icon-' + n * 2 + '-'`],
  ['.tab-news', `f({ id: 'tab-' + name })`],
  ['#form-email', `e.id = a + '-' + b; f('form', 'email')`],
  ['.card__title', `export const part = (name) => '__' + name; f('card')`],
  ['section', 'e.innerHTML = `<${["p", "li", "dd", "nav", "section"][n]}>`'],
  ['._wide', `e.className = '_' + size; f('wide')`],
  ['.tooltip', `class Tooltip { show(e) { e.classList.add(this.constructor.name.toLowerCase()) } }`],
  ['.true', `e.className = answer.isCorrect`],
  ['.pen', `f(event.pointerType)`],
  ['.portrait-primary', `e.className = screen.orientation.type`],
  ['.firefox', `e.className = /(chrome|firefox)/.exec(agent)[1]`],
  ['.btn-wide', `e.className = parts.join('-'); f('btn', 'wide')`],
  ['.paid', `e.className = atob('${btoa('paid')}')`],
  ['.loading', `const states = { loading() {} }; for (const state in states) f(state)`],
  ['[class]', `e[isSvg ? 'classList' : 'className'] = x`],
])('%s in the script %s', (name, code) => keeps(evidenceOf(code), name));

test.each([[`e.style.setProperty('--' + name, 1)`], ['sheet.replaceSync(`a { top: var(--${name}) }`)']])(
  '%s may name any custom property',
  (code) => expect(evidenceOf(code).mentions('--gap')?.strength).toBe('guess'),
);

test.each([
  ['copies-pieces', `function mark(e) { for (const key in e.dataset) e.classList.add(key) }`],
  ['copies-attributes', `for (const each of old.attributes) e.setAttribute(each.name, each.value)`],
] as const)('%s in the script %s', (change, code) => expect(evidenceOf(code).does(change)?.strength).toBe('guess'));

test.each([
  ['[data-is-open]', `<b @click="$el.dataset.isOpen = 1">`],
  ['.alert-info', `<b class="{{ a }}-{{ b }}" x="alert" y="info">`],
  ['.col6', `<b class="col{{ n }}">`],
  ['blockquote', `blockquote Well said`],
  ['.alert-info', `<b :class="[a, b].join('-')" x="alert" y="info">`],
  ['.col6', `<b :class="'col' + n">`],
  ['.leftpane', `<b :class="side + 'Pane'">`],
])('%s in the template %s', (name, text) => keeps(indexOfFacts(analyzeText(text).facts), name));

test.each([
  ['.email', `<input name="email">`],
  ['.in-stock', `<li data-state="In stock">`],
  ['h2', `<div data-tags="h2,h3">`],
  ['.dragover', `<div ondragover="mark(event)">`],
  ['[poster]', `<video data-poster="a.jpg">`],
  ['.dark', `<select><option>Dark</option></select>`],
  ['.dark', `<div hidden>{"theme":"dark"}</div>`],
  ['.ie8', `<!--[if IE 8]><html class="ie8"><![endif]-->`],
])('%s in the page %s', (name, html) => {
  const { values, templates } = analyzeMarkup(html);
  keeps(indexOfFacts(values, templates), name);
});

test.each([
  ['.card--wide', 'a.php', `<?php $class = implode('--', [$block, $modifier]); f('card', 'wide');`],
  ['.wide', 'a.html', `<p data-class="{wide}">`],
  ['.in-progress', 'a.py', `STATES = ["In progress"]`],
  ['.fade-enter-active', 'a.vue', `<Transition name="fade"><p /></Transition>`],
  ['.v-enter-active', 'a.vue', `<Transition><p /></Transition>`],
  ['.wide', 'a.html', `<p id="top><b class=wide>">`],
  ['.wide', 'a.xhtml', `<p><xsl:attribute name="class">wide</xsl:attribute></p>`],
  ['.posts', 'views/posts/edit.html.erb', `<p>`],
])('%s in the source %s: %s', (name, file, text) => keeps(indexSources(factsOf({ [file]: text })), name));
