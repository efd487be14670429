// Why `/a` equals `/a/` and `/a/index.html`: many servers answer for all three alike, without a redirect. Others do not,
// so all three are loaded, and they are one page only if their content is the same too.
//
// page/gather/page-identity.ts joins this spelling with the content, and run/duplicates.ts counts the first URL only.

/** The one spelling of `/a`, `/a/`, `/a/index.html` and `/a/index.php`. */
export function withoutSlashOrIndex(address: string): string {
  const url = new URL(address);
  url.pathname = url.pathname.replace(/\/(index\.(html?|php))?$/, '');
  return url.href;
}
