import { DEFAULTS } from '../../contracts/request/defaults.ts';
import { type OptionUsage, parseNumber } from './usage.ts';

export const PAGE_OPTIONS: OptionUsage[] = [
  { flag: 'urls', key: 'urlLists', value: 'FILE|-', repeatable: true, help: 'a list of pages: text, JSON, CSV or TSV' },
  { flag: 'url-column', key: 'urlColumn', value: 'NAME|N', help: "the list's column, if several hold URLs" },
  {
    flag: 'sitemap',
    key: 'sitemaps',
    value: 'URL|FILE',
    repeatable: true,
    help: "a sitemap, or a site's root to find one",
  },
  {
    flag: 'recording',
    key: 'recordings',
    value: 'DIR',
    repeatable: true,
    help: 'also audit the states in this recording',
  },
  { flag: 'crawl', key: 'crawl', help: 'follow links, within the origin' },
  {
    flag: 'max-depth',
    key: 'maxDepth',
    value: 'N',
    parse: parseNumber,
    help: `crawl depth, in links (default: ${DEFAULTS.maxDepth})`,
  },
  { flag: 'max-pages', key: 'maxPages', value: 'N', parse: parseNumber, help: 'stop after this many pages' },
  {
    flag: 'include',
    key: 'include',
    value: 'PATTERN',
    repeatable: true,
    help: "only pages that match, such as '/docs/*'",
  },
  { flag: 'exclude', key: 'exclude', value: 'PATTERN', repeatable: true, help: 'skip pages that match' },
  {
    flag: 'requests-per-second',
    key: 'requestsPerSecond',
    value: 'N',
    parse: parseNumber,
    help: 'the most page loads a second, for each host',
  },
  { flag: 'ignore-robots', key: 'ignoreRobots', help: 'also crawl what robots.txt disallows' },
  { flag: 'follow-logout', key: 'followLogout', help: 'also crawl logout links' },
  { flag: 'follow-actions', key: 'followActions', help: 'also crawl links that may delete or change something' },
  { flag: 'follow-variants', key: 'followVariants', help: 'also crawl query strings that show nothing new' },
  { flag: 'base', key: 'base', value: 'PATH', help: 'the path a folder was built for (default: detected)' },
  { flag: 'spa', key: 'spa', help: "a folder's index.html answers every route" },
  { flag: 'follow-symlinks', key: 'followSymlinks', help: 'serve symbolic links that lead out of a folder' },
  { flag: 'list', key: 'list', help: 'print the pages found, and audit nothing' },
];
