// Recognises addresses that say that they change something, which no run may request unasked.
import { percentDecoded } from './page-url.ts';

export type Act = 'logout' | 'change';

const oneOf = (words: string): RegExp => new RegExp(`^(${words.trim().split(/\s+/).join('|')})$`);

const LOGOUT = String.raw`(log|sign)[-_ ]?(out|off)|abmelden|ausloggen|(se )?d[ée]connexion|(se )?d[ée]connecter|uitloggen|cerrar[-_ ]sesi[oó]n`;
/** Words that may follow in a real logout URL, as in `logout-all`. With any other, as in `logout-tips`, it is an article. */
const LOGOUT_SUFFIXES =
  'action|all|and|callback|complete|confirm|current|done|everywhere|form|from|handler|link|now|other|page|process|redirect|request|session|sso|success|url|user';
const LOGOUT_URL = new RegExp(`(^|[^a-z])(${LOGOUT})(?![a-z]|-(?!(${LOGOUT_SUFFIXES})s?(?![a-z]))[a-z])`, 'i');
/** Matches a link's whole label, such as `Sign out`. */
export const LOGOUT_LABEL = new RegExp(String.raw`^\W*(${LOGOUT})\W*$`, 'i');

/** Verbs that act wherever they stand alone. */
const PLAIN_VERB = oneOf(`delete destroy remove erase purge wipe revoke deactivate uninstall impersonate optout
  un(subscribe|publish|follow|watch|trash|delete|approve|ban|block|like|star|pin|assign|enroll?) (up|down)vote
  l(ö|oe)schen entfernen supprimer eliminar borrar excluir verwijderen`);
/** Verbs that also name pages, as `/archive` and `/password/reset` do. They act only on a record or a belonging. */
const VAGUE_VERB = oneOf(`del drop trash empty clear flush close reopen cancel reset restore revert rollback archive
  unarchive discard dismiss approve reject accept decline publish enable disable activate suspend terminate ban lock
  unlock toggle mark vote like follow subscribe leave resend restart reboot shutdown refund duplicate clone truncate`);
/** What a visitor has just one of, so that an address needs no id to change it. */
const BELONGING = oneOf(`(account|cart|basket|wishlist|session|subscription|membership|notification|cache|log|queue)s?
  trash inbox history database db all`);
const RECORD = oneOf(
  `(user|item|post|comment|file|order|product|record|row|message|profile|project|task)s? entry data`,
);
const FILLER = oneOf('do my to from as now confirm ajax bulk');

const ID = /^(\d+|(?=.*\d)[\da-f-]{8,})$/i;
const ID_NAME = /^(id|pk|uuid|key|[a-z]id)$/;
const ACTION_NAME = oneOf('action act do op operation cmd command task method func function');
const ACTION_TOKEN_NAME =
  /nonce$|csrf|xsrf|^_token$|^(sesskey|sectok|formhash|form_?key)$|(authenticity|form|verification|security)_?token$|^[\da-f]{32}$/i;

const MANUAL_FOLDER = oneOf(`docs? documentation reference ref manuals? man guides? handbook help faq kb learn
  tutorials? howto glossary examples? components commands functions methods`);
const ARTICLE_FOLDER = oneOf('blog news articles? wiki tags? topics? category');
const CODE_FOLDER = oneOf(String.raw`_?assets _?static js javascripts? scripts dist build src lib vendor chunks
  node_modules _next _nuxt _astro _app \.vite`);
const CODE_FILE = /\.([cm]?[jt]sx?|vue|svelte)$/i;
const PASSIVE_FILE = /\.(s?css|less|map|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf)$/i;
const HANDLER_FILE = /\.(php|aspx?|ashx|jsp|cgi|do|action)$/i;

const splitCamelCase = (text: string): string => text.replace(/([a-z])([A-Z])/g, '$1 $2');

/** `doDeleteItem.php` has the words `delete` and `item`. */
function wordsOf(name: string): string[] {
  const text = splitCamelCase(name.replace(/\.(html?|json|xml|js|php|aspx?|ashx|jsp|cgi|do|action)$/i, ''));
  const words = text.toLowerCase().replace(/\bopt[-_ ]out\b/, 'optout');
  return words.split(/[^\p{L}\p{N}]+/u).filter((word) => word !== '' && !FILLER.test(word));
}

const isVerb = (word: string): boolean => PLAIN_VERB.test(word) || VAGUE_VERB.test(word);
const addsToCart = (words: string[]): boolean =>
  /^(add (cart|basket|wishlist)|(cart|basket|wishlist) add)$/.test(words.join(' '));

/** Whether one part of a path is a command, given the parts around it. */
function isCommand(segments: string[], index: number, hasIdInQuery: boolean): boolean {
  const [segment = '', before = '', after = ''] = [segments[index], segments[index - 1], segments[index + 1]];
  const words = wordsOf(segment);
  if (addsToCart(words) || addsToCart([before, ...words])) return true;
  // More words, or a verb in their midst, make a title.
  const verb = [words[0], words.at(-1)].find((word) => word !== undefined && isVerb(word));
  if (verb === undefined || words.length > 3) return false;
  const objects = words.filter((word) => word !== verb);
  const folders = segments.slice(0, index).map((folder) => folder.toLowerCase());
  const isPlain = PLAIN_VERB.test(verb);
  const isTitle =
    segment.includes('-') && !objects.every((word) => BELONGING.test(word) || RECORD.test(word) || word === 'read');

  const isDated =
    /(^|\/)(19|20)\d\d(\/\d\d?){0,2}$/.test(folders.join('/')) &&
    folders.every((folder) => ID.test(folder) || ARTICLE_FOLDER.test(folder));
  const isRecordBefore = ID.test(before) && !isDated;
  const isRecordAfter = ID.test(after.replace(/\.\w+$/, '')) && verb !== 'archive';
  if (hasIdInQuery || isRecordAfter) return isPlain || !isTitle;
  if (isRecordBefore) return !isTitle;

  const isReading = isDated || ARTICLE_FOLDER.test(before) || folders.some((folder) => MANUAL_FOLDER.test(folder));
  if (isReading && !folders.includes('admin')) return false;
  if (!isPlain) return !isTitle && [before, ...objects].some((word) => BELONGING.test(word));
  return !isTitle || HANDLER_FILE.test(segment);
}

function pathActs(path: string, hasIdInQuery: boolean): boolean {
  const segments = path.split(/[/;]/).filter(Boolean);
  return segments.some((_, index) => isCommand(segments, index, hasIdInQuery));
}

function parameterActs([name, value]: [string, string], hasIdInQuery: boolean): boolean {
  if (ACTION_TOKEN_NAME.test(name) && value !== '') return true;
  if (name === '_method') return !/^(get|head)$/i.test(value);
  const words = wordsOf(name);
  if (name === 'do' || ACTION_NAME.test(words.at(-1) ?? '')) {
    const command = wordsOf(value);
    return command.some(isVerb) || addsToCart(command);
  }
  const [verb = ''] = words;
  if (PLAIN_VERB.test(verb) || addsToCart(words)) return true;
  if (words.length === 1 && VAGUE_VERB.test(verb) && verb !== 'archive' && ID.test(value)) return true;
  // Front controllers take their route from the query, as in `?r=post/delete&id=1`. One word alone may be a search.
  return (value.includes('/') || hasIdInQuery) && pathActs(value, hasIdInQuery);
}

/** A stylesheet, a picture, or a script in a folder of code: `/assets/delete.js`, but not `/assets/4/delete.js`. */
function isPlainFile(path: string): boolean {
  const folders = path.split('/').slice(0, -1);
  const isCode = CODE_FILE.test(path) && folders.some((folder) => CODE_FOLDER.test(folder));
  return PASSIVE_FILE.test(path) || (isCode && !/^\d+$/.test(folders.at(-1) ?? ''));
}

/**
 * What a GET of this address says that it does, if anything. The route of a hash router counts as part of it.
 *
 *     /users/sign_out   ?do=doLogout                                      logout
 *     /items/1/delete   /cart/empty.html   ?action=trash   ?_wpnonce=…    change
 *     /blog/how-to-delete-a-branch   /docs/api/delete   /archive          nothing
 *     /assets/Delete-a1b2.js                                              nothing
 */
export function actOf({ pathname, search, hash }: URL): Act | undefined {
  const [, route = '', routeQuery = ''] = /^#?!?([^?]*)(.*)$/s.exec(hash) ?? [];
  const parameters = [...new URLSearchParams(search), ...new URLSearchParams(routeQuery)];
  const path = isPlainFile(pathname) ? '' : percentDecoded(`${pathname}/${route}`);
  if (LOGOUT_URL.test(splitCamelCase(path + percentDecoded(search + routeQuery)))) return 'logout';
  const hasId = parameters.some(([name, value]) => value !== '' && ID_NAME.test(wordsOf(name).at(-1) ?? ''));
  return pathActs(path, hasId) || parameters.some((each) => parameterActs(each, hasId)) ? 'change' : undefined;
}

/** Whether an address says that requesting it logs out or changes something. */
export const isActingUrl = (url: URL): boolean => actOf(url) !== undefined;
