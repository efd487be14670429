// A bot check, captcha or firewall may answer 200 in a page's place. Counting it would call the page's CSS unused.
import { CheckCssError } from '../../contracts/errors.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import type { Frame } from '../engine.ts';
import type { WallSigns } from '../in-page/loading/bot-wall-signs.ts';

interface KnownWall {
  name: string;
  /** A response header that only the wall sends, and its value. */
  header?: [string, RegExp];
  /** Markup that only the wall has. The same vendor's widget or sensor on an ordinary page must not match. */
  selector?: string;
  text?: RegExp;
}

const KNOWN_WALLS: KnownWall[] = [
  {
    name: 'Cloudflare',
    header: ['cf-mitigated', /challenge/i],
    selector:
      'form[action*="__cf_chl"], #cf-challenge-running, #challenge-running, #challenge-error-text, #cf-error-details, script[src*="/challenge-platform/"][src*="/orchestrate/"]',
  },
  {
    name: 'AWS WAF',
    header: ['x-amzn-waf-action', /challenge|captcha/i],
    selector: ':root:has(script[src*=".awswaf.com"]) body > :is(#challenge-container, #captcha-container)',
  },
  { name: 'Vercel', header: ['x-vercel-mitigated', /challenge|deny/i] },
  { name: 'SiteGround', header: ['sg-captcha', /challenge/i], selector: 'meta[content*="/.well-known/sgcaptcha/"]' },
  {
    name: 'Sucuri',
    header: ['x-sucuri-block', /./],
    text: /Sucuri WebSite Firewall - Access Denied|Access Denied - Sucuri/i,
  },
  { name: 'DataDome', selector: 'iframe[src*="captcha-delivery.com"], script[src*="captcha-delivery.com"]' },
  { name: 'HUMAN', selector: '#px-captcha' },
  { name: 'Imperva', selector: 'iframe[src*="_Incapsula_Resource"]', text: /Incapsula incident ID/ },
  {
    name: 'Akamai',
    selector: '#sec-if-cpt-container, iframe#sec-cpt-if',
    text: /^Access Denied You don't have permission .*Reference #/,
  },
  { name: 'F5', text: /The requested URL was rejected\..*Your support ID is/i },
  { name: 'Fastly', selector: ':root:has(#loading-error) link[href*="/_fs-ch-"]' },
  { name: 'DDoS-Guard', selector: '#ddg-captcha, script[src*="/ddos-guard/js-challenge/"]' },
  { name: 'Anubis', selector: 'script#anubis_challenge' },
  { name: 'Imunify360', selector: 'form#wsidchk-form' },
  { name: 'Amazon', selector: 'form[action*="/errors/validateCaptcha"]' },
];

/** A captcha in a form that asks for anything else, such as a contact form, is part of an ordinary page. */
const LONE_CAPTCHA =
  'body:not(:has(textarea:not([name*=response]), input:not([type=hidden], [type=submit], [type=checkbox], [name*=captcha i]))) :is(.g-recaptcha, .h-captcha, .cf-turnstile, input[name*=captcha i], iframe[src*=captcha i])';

/** A whole title or heading, so that "Verify you are human: a history" is not one. */
const WALL_HEADLINE =
  /^(please )?(just a moment|one moment,? please|attention required|access denied|request (rejected|blocked)|(bot|human|security) (check|verification)( required)?|client challenge|pardon our interruption|(sorry, )?you have been blocked|are you (a )?(human|robot|bot)|checking (your browser|if the site connection is secure)( before .*)?|(verify(ing)?|confirm|prove|making sure) (that )?you('re| are) (a )?(human|not a (ro)?bot))[.!?…\s]*(\|.*)?$/i;

const WALL_SELECTORS = [...KNOWN_WALLS.flatMap(({ selector }) => selector ?? []), LONE_CAPTCHA];

const CURE = 'Let check-css through the firewall by its address or a --header, or audit a staging site.';

/** Throws for a wall that we know. Returns a warning for a page that only looks like one. */
function checkForBotWall(headers: Record<string, string>, signs: WallSigns | undefined): Notice | undefined {
  const wall = KNOWN_WALLS.find(
    ({ header, selector, text }) =>
      header?.[1].test(headers[header[0]] ?? '') ||
      (signs && (signs.matched.includes(selector ?? '') || text?.test(signs.text))),
  );
  if (wall)
    throw new CheckCssError('bot-wall', `A bot check or firewall (${wall.name}) answered in the page's place. ${CURE}`);
  if (!signs) return undefined;
  const headline = [signs.title, ...signs.headings].find((text) => WALL_HEADLINE.test(text));
  if (!headline && !signs.matched.includes(LONE_CAPTCHA)) return undefined;
  const sign = headline ? `says "${headline}"` : 'shows little but a captcha';
  return {
    code: 'possible-bot-wall',
    message: `The page ${sign}, as a bot check does. If it is one, the real page was not seen. ${CURE}`,
  };
}

export async function refuseBotWall(
  main: Frame,
  headers: Record<string, string>,
  warn: (notice: Notice) => void,
): Promise<void> {
  const warning = checkForBotWall(headers, await main.call('botWallSigns', WALL_SELECTORS));
  if (warning) warn(warning);
}
