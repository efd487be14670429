// Pages on which a rule matches nothing until `#go` is clicked. A plain browser shows that each one then does.
import { expect, test } from 'vitest';
import { judge, linked, plainTab, rulesFor } from '../../support/judged.ts';

const onClick = (code: string, markup = '', attributes = '') =>
  `${markup}<button id=go ${attributes}></button><script>go.onclick = async (e) => { ${code} }</script>`;

const PACKED = String.raw`eval(function(p,a,c,k,e,d){while(c--)p=p.replace(new RegExp('\\b'+c.toString(a)+'\\b','g'),k[c]);return p}('0.1=\'2-3\'',36,4,'go|className|is|packed'.split('|'),0,{}))`;
const LISTS = '<ul class=from><li class=row></ul><ul class=to></ul>';
const [FROM, TO] = ['.row', '.to'].map((selector) => `document.querySelector('${selector}')`);

/** By selector. */
const PAGES = {
  // Names that the browser supplies
  '.click': onClick('go.classList.add(e.type)'),
  '.dblclick': onClick(
    `go.dispatchEvent(new Event(atob(e.target.title)))`,
    '',
    'title=ZGJsY2xpY2s= ondblclick="className = event.type"',
  ),
  '.pointerdown': onClick(
    'const props = { onPointerDown() {} }; go.className = Object.keys(props)[0].slice(2).toLowerCase()',
  ),
  '.mouse': onClick('go.className = e.pointerType'),
  '.visible': onClick('go.className = document.visibilityState'),
  '.email': onClick('go.className = field.type', '<input id=field type=email>'),
  '.aside': onClick('go.classList.add(side.tagName.toLowerCase())', '<aside id=side></aside>'),
  '.number': onClick('const kind = typeof e.detail; go.innerHTML = `<i class="${kind}"></i>`'),
  '.true': onClick('go.className = e.isTrusted'),
  '.chrome': onClick('go.className = /(chrome|firefox)/i.exec(navigator.userAgent)[1].toLowerCase()'),
  '.rocket': onClick('class Rocket {}; go.className = new Rocket().constructor.name.toLowerCase()'),

  // Names that the page supplies
  h4: onClick('go.append(document.createElement(go.dataset.as))', '', 'data-as=h4'),
  dl: onClick(
    'go.append(document.createElement(JSON.parse(go.dataset.options).root))',
    '',
    `data-options='{"root":"dl"}'`,
  ),
  h5: onClick(`for (const tag of 'h5 h6'.split(' ')) go.append(document.createElement(tag))`),
  kbd: onClick('for (const tag in { kbd: 1, samp: 2 }) go.append(document.createElement(tag))'),
  '#go[aria-busy]': onClick('go.setAttribute(go.dataset.sets, 1)', '', 'data-sets=aria-busy'),
  '#go[inert]': onClick('go[go.dataset.sets] = true', '', 'data-sets=inert'),
  '#go[tone].warm': onClick(
    'for (const { name, value } of model.attributes) if (name[0] != "i") go.setAttribute(name, value)',
    '<p id=model tone class=warm>',
  ),
  '#go[size]': onClick(
    'for (const name of model.getAttributeNames().slice(1)) go.setAttribute(name, 1)',
    '<p id=model size>',
  ),
  '#go[poster]': onClick('for (const key in go.dataset) go.setAttribute(key, 1)', '', 'data-poster'),
  '.size-lg': onClick(
    `for (const [key, value] of Object.entries(go.dataset)) go.className = key + '-' + value`,
    '',
    'data-size=lg',
  ),
  '.mint': onClick(`go.className = getComputedStyle(go).getPropertyValue('--skin')`, '', 'style="--skin: mint"'),
  '.crimson': onClick(`go.className = swatch.name.split('-')[1]`, '<input id=swatch name=pick-crimson>'),
  '.onhold': onClick(`go.className = go.dataset.status.toLowerCase().replace(' ', '')`, '', 'data-status="On hold"'),
  '.sepia': onClick('go.className = pick.value.toLowerCase()', '<select id=pick><option>Sepia</select>'),
  '.compact': onClick(
    `go.className = new URL(link.href).searchParams.get('view')`,
    '<a id=link href="?view=compact"></a>',
  ),
  '.listed': onClick(
    'const [{ state }] = JSON.parse(rows.textContent); go.className = state',
    '<div id=rows hidden>[{&quot;state&quot;:&quot;listed&quot;}]</div>',
  ),
  '.configured': onClick(
    'const { skin } = JSON.parse(decodeURIComponent(config.content)); go.className = skin',
    '<meta id=config content="%7B%22skin%22%3A%22configured%22%7D">',
  ),
  '.night .invoice': onClick(
    `localStorage.theme = atob(go.title); document.body.className = localStorage.getItem('theme')`,
    '<p class=invoice></p>',
    'title=bmlnaHQ=',
  ),
  'html.roomy': onClick(
    `document.cookie = atob(go.title); const [, density] = document.cookie.split('='); document.documentElement.classList.add(density)`,
    '',
    'title=ZD1yb29teQ==',
  ),

  // Code in other forms
  '.is-packed': onClick(PACKED),
  '.to:not(:empty)': onClick(`eval(${JSON.stringify(`${TO}.append(${FROM})`)})`, LISTS),
  '#go[data-open-at]': onClick('const { dataset } = go; dataset.openAt = 1'),
  '[data-seen-at]': onClick(`go.innerHTML = '<img src=data: onerror="this.dataset.seenAt = 1">'`),
  '.\\[\\&\\>b\\]\\:p-1': onClick(`go.innerHTML = '<i class="[&amp;&gt;b]:p-1"></i>'`),

  // Changes to the tree
  '.to > .row': onClick(`const createRow = () => ${FROM}.cloneNode(); ${TO}.append(createRow())`, LISTS),
  '.to .row': onClick(`${TO}[e.shiftKey ? 'prepend' : 'append'](${FROM})`, LISTS),
  '.to li.row': onClick(`${TO}.innerHTML = ${FROM}.parentNode.getHTML()`, LISTS),
  '#note:not(:empty)': onClick(`note.insertAdjacentText('beforeend', 1)`, '<p id=note></p>'),
  '#note:empty': onClick(`note.firstChild.nodeValue = ''`, '<p id=note>text</p>'),
  '#pick:empty': onClick('pick.options.length = 0', '<select id=pick><option></select>'),
  'p#note:not(:empty)': onClick('Object.assign(note, { textContent: 1 })', '<p id=note></p>'),
  '.first + .last': onClick('between.remove()', '<p class=first></p><p id=between></p><p class=last></p>'),
  'p:not([lang])': onClick('note.toggleAttribute(note.getAttributeNames()[1])', '<p id=note lang=en></p>'),
  '.framed': onClick('go.innerHTML = frames[0].document.body.innerHTML', `<iframe src=/frame></iframe>`),

  // Without any script
  '.lit': `<svg><rect id=go width=50 height=50><set attributeName=class to=lit begin=click /></rect></svg><style>.lit { fill: red }</style>`,
};
/** An animated class is styled, but no selector API finds it. */
const PROOFS = { '.lit': `getComputedStyle(go).fill === 'rgb(255, 0, 0)'` };

test('a rule that a click brings to life is not unused', async () => {
  const cases = Object.entries(PAGES);
  const routes = cases.flatMap(([selector, body], n) => [
    [`/${n}`, linked(body, `/${n}.css`)],
    [`/${n}.css`, rulesFor([selector, '.ghost'])],
  ]);
  const { origin, report } = await judge(
    { ...Object.fromEntries(routes), '/frame': '<p class=framed>' },
    { paths: cases.map((_, n) => `/${n}`) },
  );
  const tab = await plainTab();
  const faults: string[] = [];
  for (const [n, [selector]] of cases.entries()) {
    const { rules } = report.stylesheets.find(({ url }) => url === `${origin}/${n}.css`)!;
    const statuses = rules.map(({ selectors }) => selectors[0].status).join();
    if (statuses !== 'possible,unused') faults.push(`${selector}: ${statuses}`);
    await tab.goto(`${origin}/${n}`);
    await tab.click('#go');
    await tab
      .waitForFunction(PROOFS[selector] ?? `document.querySelector(${JSON.stringify(selector)})`, { timeout: 5000 })
      .catch(() => faults.push(`${selector} never matched`));
  }
  expect(faults).toEqual([]);
});
