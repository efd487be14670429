// GitHub Actions' workflow commands, which it shows as annotations.
import type { Report } from '../../contracts/results/report.ts';
import { safeText } from '../../text/terminal.ts';
import { type Alert, ALERT_KINDS, alertsOf, MAX_ALERTS, runNotices } from '../model/alerts.ts';
import { formatPlace } from '../model/places.ts';

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' } as const;

/** Each command is one line, so no text of a page can start a command of its own. */
function command(
  level: keyof typeof COMMANDS,
  properties: Record<string, string | number | undefined>,
  message: string,
): string {
  const pairs = Object.entries(properties).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${safeText(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  return `::${COMMANDS[level]} ${pairs.join(',')}::${safeText(message).replaceAll('%', '%25')}\n`;
}

/** The job's log shows only the message, so that has the place too. */
function annotationOf({ kind, message, place, isInProject }: Alert): string {
  const { level, title } = ALERT_KINDS[kind];
  const position = isInProject && { file: place.file, line: place.line, col: place.column };
  return command(level, { ...position, title }, `${formatPlace(place)}: ${message}`);
}

export function renderAnnotations(report: Report, baseline?: Report): string {
  const alerts = alertsOf(report, baseline);
  return [
    ...runNotices(report, alerts.length).map(({ level, message }) => command(level, { title: 'check-css' }, message)),
    ...alerts.slice(0, MAX_ALERTS).map(annotationOf),
  ].join('');
}
