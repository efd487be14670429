// What a project's file is to an audit, judging by its name.
import path from 'node:path';

/** `skipped` files hold no markup, or only repeat what stylesheets and reports say. */
export type FileRole = 'evidence' | 'stylesheet' | 'secret' | 'skipped';

const STYLESHEET = /\.(css|scss|sass|less|styl|stylus|pcss|postcss)(\.(erb|php|liquid|twig|j2|jinja2?))?$/i;
const SECRET_FILES = [
  /^\.env|\.env$/i,
  /\.(pem|key|p8|p12|pfx|ppk|jks|keystore|kdbx|gpg|asc|enc|tfvars|tfstate)$/i,
  /^id_(rsa|dsa|ecdsa|ed25519)/,
  /^\.(npmrc|yarnrc(\.yml)?|pypirc|netrc|pgpass|htpasswd|git-credentials|dev\.vars|my\.cnf)$/,
  /^\.?(secrets?|credentials?)([.-][\w-]+)?\.(json|ya?ml|toml|ini|txt|xml|properties)$|^\.?(secrets?|credentials?)$/i,
];
const SKIPPED_FILES = [
  /\.(png|jpe?g|gif|webp|avif|ico|bmp|tiff?|psd|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|mov|pdf)$/i,
  /\.(zip|gz|br|bz2|xz|zst|tar|7z|jar|war|class|dll|exe|pdb|so|o|a|wasm|pyc|mo|db|sqlite3?)$/i,
  /\.(map|lock|log|patch|diff|sarif)$|^(package-lock\.json|pnpm-lock\.yaml|go\.sum)$/i,
  /^\.git(ignore|attributes|modules|keep)?$|^\.?check-css.*\.jsonc?$/,
];
const SKIPPED_FOLDER = /^(node_modules|\.git|\.hg|\.svn|__pycache__|\.ssh|\.aws|\.gnupg|\.secrets?)$/;

export function roleOf(file: string): FileRole {
  const name = path.basename(file);
  if (SECRET_FILES.some((pattern) => pattern.test(name))) return 'secret';
  if (STYLESHEET.test(name)) return 'stylesheet';
  return SKIPPED_FILES.some((pattern) => pattern.test(name)) ? 'skipped' : 'evidence';
}

export function isSkippedFolder(name: string): boolean {
  return SKIPPED_FOLDER.test(name);
}
