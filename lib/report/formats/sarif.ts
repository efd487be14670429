// SARIF 2.1.0, as code scanning tools read it.
import type { Log, ReportingDescriptor, Result } from 'sarif';
import { writeJson } from '../../codecs/index.ts';
import { memoized } from '../../collections/maps.ts';
import type { Report } from '../../contracts/results/report.ts';
import { type Alert, ALERT_KINDS, alertsOf, MAX_ALERTS, runNotices } from '../model/alerts.ts';
import { basisOf } from '../model/basis.ts';
import { lineHashes } from './line-hashes.ts';

/** In a message, `[text](url)` is a link and `{0}` is a placeholder, and a selector may hold either. */
function plainText(text: string): { text: string } {
  const unlinked = text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text;
  return { text: unlinked.replace(/[{}]/g, '$&$&') };
}

const rulesOf = (report: Report): ReportingDescriptor[] =>
  Object.entries(ALERT_KINDS).map(([id, { level, title, meaning }]) => ({
    id,
    shortDescription: { text: title },
    fullDescription: { text: meaning },
    help: { text: `${meaning} The verdict rests on ${basisOf(report)}: other pages may differ.` },
    defaultConfiguration: { level },
  }));

/**
 * GitHub rejects a whole upload for a `uri` that is empty or has a scheme, so it is always a relative path to a file. A
 * stylesheet at `/?css=1` has no name, and goes by the page that is there.
 */
function uriOf(file: string): string {
  const relative = file
    .toWellFormed()
    .replace(/^\/+/, '')
    .replace(/(?<=^|\/)$/, 'index.html');
  return relative.split('/').map(encodeURIComponent).join('/');
}

function resultOf(
  { kind, message, place: { file, line = 1, column }, fingerprint }: Alert,
  lineHashesOf: (uri: string) => string[],
): Result {
  const uri = uriOf(file);
  return {
    ruleId: kind,
    level: ALERT_KINDS[kind].level,
    message: plainText(message),
    locations: [{ physicalLocation: { artifactLocation: { uri }, region: { startLine: line, startColumn: column } } }],
    // GitHub reads only the first. For a file that it does not find, it has no hash of its own.
    partialFingerprints: {
      primaryLocationLineHash: lineHashesOf(uri)[line - 1] ?? fingerprint,
      'checkCss/v1': fingerprint,
    },
  };
}

/** Gives the text of a file in the working folder, as UTF-8 with any byte-order mark. */
export type ReadCheckout = (file: string) => string | undefined;

export function renderSarif(report: Report, baseline?: Report, readCheckout?: ReadCheckout): string {
  const lineHashesOf = memoized((uri) => {
    const text = readCheckout?.(decodeURIComponent(uri));
    return text === undefined ? [] : lineHashes(text);
  });
  const alerts = alertsOf(report, baseline);
  const notifications = runNotices(report, alerts.length).map(({ level, message }) => ({
    level,
    message: plainText(message),
  }));
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'check-css', rules: rulesOf(report) } },
        invocations: [{ executionSuccessful: report.complete, toolExecutionNotifications: notifications }],
        columnKind: 'utf16CodeUnits',
        results: alerts.slice(0, MAX_ALERTS).map((alert) => resultOf(alert, lineHashesOf)),
      },
    ],
  };
  return `${writeJson(log, { pretty: true })}\n`;
}
