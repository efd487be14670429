// Recognises links that log out, which a crawl must not follow.

const WORDS = String.raw`(log|sign)[-_ ]?(out|off)|abmelden|ausloggen|(se )?d[ée]connexion|(se )?d[ée]connecter|uitloggen|cerrar[-_ ]sesi[oó]n`;
/**
 * Words that may follow in a real logout URL, as in `logout-all`. With any other, as in `logout-tips`, it is an
 * article.
 */
const SUFFIXES =
  'action|all|and|callback|complete|confirm|current|done|everywhere|form|from|handler|link|now|other|page|process|redirect|request|session|sso|success|url|user';
const LOGOUT_URL = new RegExp(`(^|[^a-z])(${WORDS})(?![a-z]|-(?!(${SUFFIXES})s?(?![a-z]))[a-z])`, 'i');
/** Matches a link's whole label, such as `Sign out`. */
export const LOGOUT_LABEL = new RegExp(String.raw`^\W*(${WORDS})\W*$`, 'i');

/** Whether a path and query look like logging out, as `/users/sign_out` and `?action=doLogout` do. */
export function isLogoutAddress(pathAndQuery: string): boolean {
  return LOGOUT_URL.test(pathAndQuery.replace(/([a-z])([A-Z])/g, '$1 $2'));
}
