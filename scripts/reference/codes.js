// Codes and exit statuses, from the comments in their tables.
import { EXIT } from '../../lib/cli/command.ts';
import { ERROR_KINDS } from '../../lib/contracts/errors.ts';
import { STATUSES } from '../../lib/http/problem.ts';
import { bullets, code, section } from './markdown.js';
import { commentedMembers } from './source.js';

const ERROR_GROUPS = {
  usage: ['Usage errors', 'The command exits with 2.'],
  page: ['Page errors', 'One page failed.'],
  passing: ['Retryable errors', 'One page failed, after its retries.'],
  internal: ['Internal errors', 'The command exits with 3.'],
};

const NOTICE_GROUPS = {
  GapCode: ['Gaps', 'Something was not seen, so the report is incomplete. A gap can also have the code of an error.'],
  WarningCode: ['Warnings', 'The report stays complete.'],
  ReachCode: ['Reach reasons', 'Why a run is not [whole](verdicts.md#reach). Gaps and skipped links are reasons too.'],
  BeyondSwapCode: ['Beyond a swap', 'What `change.beyondSwap` lists, and only `--compare` can try.'],
};

/** Codes with the same comment share a line. */
function codeList(members) {
  const nameOf = ({ member }) => code(member) + (STATUSES[member] ? ` (${STATUSES[member]})` : '');
  const groups = Map.groupBy(members, ({ comment }) => comment);
  return bullets([...groups].map(([comment, group]) => `${group.map(nameOf).join(', ')}: ${comment}`));
}

export function codeSections() {
  const errors = commentedMembers('lib/contracts/errors.ts', 'ERROR_KINDS');
  return [
    ...[...Map.groupBy(errors, ({ member }) => ERROR_KINDS[member])].map(([kind, members]) =>
      section(...ERROR_GROUPS[kind], codeList(members)),
    ),
    ...Object.entries(NOTICE_GROUPS).map(([type, lead]) =>
      section(...lead, codeList(commentedMembers('lib/contracts/results/notice-codes.ts', type))),
    ),
  ];
}

export function exitStatusList() {
  const statuses = commentedMembers('lib/cli/command.ts', 'EXIT');
  return bullets(statuses.map(({ member, comment }) => `${code(EXIT[member])}: ${comment}`));
}
