// Runs among the page's own scripts, before them, to see what the probe cannot from outside. It adds no globals.
import { afterCall, answer, listen, prototypeOf } from './built-ins.ts';
import { recordIgnoredFetches } from './ignored-fetches.ts';
import { recordMessages } from './messages.ts';
import { reportShadowRoots } from './shadow-roots.ts';
import { watchPeers } from './awaited-peers.ts';
import { hasAwaitedAnimation, worksInSlices } from './awaited-timers.ts';
import { watchOffThreadWork } from './off-thread.ts';
import { pending } from './pending.ts';

let watchesScrolling = false;
afterCall(IntersectionObserver.prototype, 'observe', () => (watchesScrolling = true));
afterCall(EventTarget.prototype, 'addEventListener', (args) => {
  watchesScrolling ||= args[0] === 'scroll' || args[0] === 'scrollend';
});

let sharesWorkers = false;
afterCall(window, 'SharedWorker', () => (sharesWorkers = true));
// Insecure pages have no service workers.
afterCall(prototypeOf('ServiceWorkerContainer'), 'register', () => (sharesWorkers = true));

// A Chrome that we did not start shrinks the window to one pixel while it pictures a whole page. A page that heard
// of it would fold its menus as on a phone, and move away from under the outlines.
function hideIfShrunk(event: Event): void {
  if (window.innerWidth <= 1) event.stopImmediatePropagation();
}
listen(window, 'resize', hideIfShrunk, true);
afterCall(window, 'matchMedia', (_, list) => listen(list, 'change', hideIfShrunk));

watchOffThreadWork();
watchPeers();
recordIgnoredFetches();
recordMessages();
reportShadowRoots();

answer('shares-workers', () => sharesWorkers);
answer('runs-scripts', () => true);
answer('has-tasks', () => pending.tasks + pending.scrollTimers > 0 || worksInSlices());
answer('has-reads', () => pending.reads > 0);
answer('has-loops', () => pending.loops + pending.reads > 0 || hasAwaitedAnimation());
answer('has-scroll-timers', () => pending.scrollTimers > 0);
answer(
  'watches-scrolling',
  () => watchesScrolling || pending.loops > 0 || window.onscroll !== null || document.onscroll !== null,
);
