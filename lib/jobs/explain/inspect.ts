// Finds, on one page, what becomes of each declaration that applies to the matches.
import type { PageRequest } from '../../contracts/request/page-request.ts';
import { Gathered } from '../../page/gather/gathered.ts';
import type { Inspection, PageInvocation } from '../../page/inspection.ts';

export function inspectExplanation(_settings: PageRequest, _invocation: PageInvocation): Inspection {
  const gaps = [{ code: 'not-explained', message: 'The declarations of this page were not looked at.' }];
  return { inspect: async () => new Gathered({}, { gaps }), combine: () => ({}) };
}
