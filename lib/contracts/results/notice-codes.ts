// The codes of all notices but errors. They are stable, and their comments go into docs/reference.md.
import type { ErrorCode } from '../errors.ts';

/** Something was not seen, so the report is incomplete. */
type GapCode =
  /** Past a limit. */
  | 'limit-exceeded'
  /** One of the site's own files or data requests failed. */
  | 'resource-failed'
  /** The same, for a cause that is retried. */
  | 'resource-interrupted'
  /** Pages failed, were cancelled, or have gaps. */
  | 'pages-failed'
  /** Pages failed, were cancelled, or have gaps. */
  | 'pages-not-audited'
  /** Pages failed, were cancelled, or have gaps. */
  | 'pages-partly-read'
  /** Past a limit. */
  | 'max-pages'
  /** Past a limit. */
  | 'max-depth'
  /** Past a limit. */
  | 'max-rounds'
  /** Past a limit. */
  | 'too-many-links'
  /** robots.txt failed, so its origin was not crawled. */
  | 'robots-unreadable'
  /** A link with a secret in its path was not followed. */
  | 'link-has-secret'
  /** A symbolic link leads out of the folder. */
  | 'symlink-not-followed'
  /** One side of a comparison shows the other's content. */
  | 'sides-mixed'
  /** A rule's effect could not be compared. */
  | 'not-compared'
  /** A swapped file fits no stylesheet, or several. */
  | 'swap-unused'
  /** A swapped file fits no stylesheet, or several. */
  | 'swap-ambiguous'
  /** A recorded state could not be saved, read or rebuilt. */
  | 'state-dropped'
  /** A recorded state could not be saved, read or rebuilt. */
  | 'state-failed'
  /** A recorded state could not be saved, read or rebuilt. */
  | 'recording-damaged'
  /** The recording is of another build. It can also be a warning. */
  | 'recording-stale';

/** Worth knowing, but the report stays complete. */
type WarningCode =
  /** The page kept loading, changing or growing. */
  | 'never-settled'
  /** The page kept loading, changing or growing. */
  | 'endless-scroll'
  /** The page looks like a bot check. */
  | 'possible-bot-wall'
  /** A saved cookie had expired. */
  | 'cookie-expired'
  /** A file that visitors do not get either. */
  | 'resource-missing'
  /** This browser lacks a capability. */
  | 'browser-limited'
  /** Skipped: not HTML. */
  | 'not-html'
  /** Skipped: counted under another URL. */
  | 'duplicate-page'
  /** Skipped: both compared sides lead to it. */
  | 'shared-page'
  /** The crawl skipped links on purpose. */
  | 'robots-disallowed'
  /** The crawl skipped links on purpose. */
  | 'logout-link'
  /** The crawl skipped links on purpose. */
  | 'acting-link'
  /** The crawl skipped links on purpose. */
  | 'variants-sampled'
  /** The app's routes need `--spa --crawl`. */
  | 'routes-not-audited'
  /** A sitemap lists another origin's pages. */
  | 'sitemap-other-origin'
  /** A folder is served under a base path. */
  | 'base-detected'
  /** Only the served HTML was counted. */
  | 'static'
  /** With its scripts, the page has another count. */
  | 'static-differs'
  /** Screenshots are missing or incomplete. */
  | 'no-pictures'
  /** Screenshots are missing or incomplete. */
  | 'matches-not-pictured'
  /** Screenshots are missing or incomplete. */
  | 'font-missing'
  /** `--css` has no effect with `-s`. */
  | 'css-ignored'
  /** `--ignore-evidence` was used. */
  | 'evidence-ignored'
  /** Past a limit. */
  | 'script-too-large'
  /** Past a limit. */
  | 'messages-unread'
  /** A file was not requested: that could change something, or needs the login. */
  | 'request-withheld'
  /** A script imports from a computed URL. */
  | 'import-unknown'
  /** Pages have styled classes that no source writes. */
  | 'source-unexplained'
  /** A file of secrets was not read. */
  | 'source-secret'
  /** A loaded stylesheet could not be replaced. */
  | 'stylesheet-not-swapped'
  /** An edit changes precedence against a rule that only a script can apply. */
  | 'scripted-rival'
  /** The site's own stylesheet changed during `--watch`. */
  | 'site-changed'
  /** What differs between two loads was left out. */
  | 'varies-by-load'
  /** Recorded states of other sites were left out. */
  | 'foreign-states'
  /** The site refused the audit, so only recorded states count. */
  | 'page-only-recorded'
  /** Scripts of recorded states were not read. */
  | 'recorded-scripts-unread'
  /** A comparison left a recorded state out. */
  | 'state-untested'
  /** Chrome rebuilt the recorded states, not the named browser. */
  | 'states-in-chrome';

/** Why a run has not seen its whole site. */
type ReachCode =
  /** The folder has other pages. */
  | 'unaudited-files'
  /** Linked pages were not audited, without and with `--crawl`. */
  | 'unaudited-links'
  /** Linked pages were not audited, without and with `--crawl`. */
  | 'unfollowed-links'
  /** Only recorded states link to some pages. Name them. */
  | 'recorded-links'
  /** Some pages were seen only in a recording. */
  | 'only-recorded'
  /** A form or script submits to the site. */
  | 'form'
  /** A form or script submits to the site. */
  | 'post'
  /** Visitors without the audit's login, cookies or headers get other markup. */
  | 'login'
  /** A script or template was not requested. */
  | 'out-of-reach'
  /** `--include` or `--exclude` may have dropped listed pages. */
  | 'filtered'
  /** Links were not read, as with `--static`. */
  | 'links-unread'
  /** Past a limit. */
  | 'links-unchecked';

/** How a swapped build differs in what a swap cannot try. */
type BeyondSwapCode =
  /** The build lacks a stylesheet of the site. */
  | 'lacks-stylesheet'
  /** Its HTML has other styles, classes or stylesheet links. */
  | 'styles-in-page'
  /** Its HTML has other styles, classes or stylesheet links. */
  | 'classes-in-page'
  /** Its HTML has other styles, classes or stylesheet links. */
  | 'links-in-page'
  /** A script that injects styles differs. */
  | 'styles-in-script'
  /** Its class names have other hashes. */
  | 'other-hashes';

export type NoticeCode = ErrorCode | GapCode | WarningCode | ReachCode | BeyondSwapCode;
