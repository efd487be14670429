// Keeps the passwords and keys in a project's files out of its facts, which are stored and sent to services.
import { digest } from '../../text/digest.ts';
import { FILLER, type Note } from './reader.ts';

const { raw } = String;

const KEY = raw`(?:passw(?:or)?d|pass(?:phrase)?|pwd|secret|token|salt|credentials?|authorization|(?:api|access|private|secret|auth|app|signing|encryption)[_-]?key)(?:_base|_hash)?`;
/** Markup, a format and a prefix are no secret, and must stay readable. */
const QUOTED = raw`(?<quote>["'])(?<value>(?:(?!\k<quote>|%s|[$#{]\{)[^\r\n<]){1,500})(?<![-_ ])\k<quote>`;

/** Each has a group `value`. */
const ASSIGNMENTS = [
  // `SECRET_KEY = "…"`, `'password' => '…'` and `<add key="ApiKey" value="…">`.
  new RegExp(raw`${KEY}["']?\]?\s{0,40}(?:=>|:=|[:=]|value=)\s{0,40}[bru]?${QUOTED}`, 'dgi'),
  // `define('DB_PASSWORD', '…')`.
  new RegExp(raw`(?:PASSWORD|PASS|SECRET|TOKEN|SALT|_KEY)["'],\s{0,40}${QUOTED}`, 'dg'),
  // `Password=…;` in a connection string, and `<password>…</password>`.
  /(?:(?:password|pwd)=|<(?:password|secret|token)>)(?<value>[^\s"'<>;&${]{1,200})/dgi,
  /:\/\/[^\s/:@]{0,100}:(?<value>[^\s/@"'<>]{1,200})@/dg,
];
/** YAML, INI and properties files need no quotes. */
const UNQUOTED = new RegExp(raw`${KEY}[ \t]*[:=][ \t]*(?<value>[^\s"'<][^\r\n<]{0,500})`, 'dgi');
const CLASS_LIST = /^[a-z][\w-]*( [a-z][\w-]*){0,4}$/i;
const PRIVATE_KEY = /-----BEGIN [A-Z ]{0,30}PRIVATE KEY[^]{0,20000}?-----END/g;

/**
 * Stands for a word that may be a secret or a class, as in `'password' => 'fa-lock'`. It is so short that thousands of
 * common passwords share it, and long enough that few classes do.
 */
export function fingerprintOf(word: string): string {
  return digest(word.toLowerCase()).slice(0, 4);
}

/** The text with its secrets blanked out. `isData` says that values may be written without quotes. */
export function withoutSecrets(note: Note, text: string, isData: boolean): string {
  const ranges = [...ASSIGNMENTS, ...(isData ? [UNQUOTED] : [])]
    .flatMap((assignment) => [...text.matchAll(assignment)])
    .flatMap(({ indices }) => (indices?.groups?.value ? [indices.groups.value] : []))
    .sort(([a], [b]) => a - b);
  let [rest, at] = ['', 0];
  for (const [from, to] of ranges) {
    if (to <= at) continue;
    const value = text.slice(from, to).trim();
    if (CLASS_LIST.test(value)) for (const word of value.split(' ')) note('secret', 'guess', fingerprintOf(word), from);
    rest += text.slice(at, Math.max(at, from)) + FILLER.repeat(to - Math.max(at, from));
    at = to;
  }
  return (rest + text.slice(at)).replace(PRIVATE_KEY, (key) => ' '.repeat(key.length));
}
