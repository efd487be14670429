// The small interface that every browser sits behind. All that is decided about a page is decided above it.
import type { Access } from '../contracts/request/access.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { Box } from '../contracts/results/page-result.ts';
import type { PageSettings, Viewport } from '../contracts/request/page-settings.ts';
import type { Cookie, StorageState } from '../contracts/request/storage-state.ts';
import type { Media } from '../css/states/media.ts';
import type { Proxies } from '../network/proxies.ts';
import type { Probe } from './in-page/probe.ts';
import type { RequestFailure, Resource, Traffic } from './traffic.ts';

export interface Engine {
  /** Resolves when the browser is gone, whatever the cause. */
  gone: Promise<void>;
  /** Opens a tab that shares no cookies, storage or cache with any other. */
  openTab(options: TabOptions): Promise<Tab>;
  /** Says whether the browser should keep this process alive. An engine without it is closed when idle. */
  keepProcessAlive?(keep: boolean): void;
  close(): Promise<void>;
}

export interface TabOptions extends Access, Pick<PageSettings, 'colorScheme'> {
  viewport: Viewport;
  proxies: Proxies;
  /** What every page starts with. */
  state: StorageState;
}

export interface Tab {
  traffic: Traffic;
  /** Resolves if the tab's process dies. */
  crashed: Promise<void>;
  /** What this engine could not do for the page. */
  limitations: Notice[];
  /** One more, if the page turns out to start a service worker or a shared worker. */
  sharedWorkerLimitation?: Notice;
  /** Resolves once the new document has replaced the old one, or once it is clear that it will not. */
  navigate(url: string): Promise<{ failure?: RequestFailure; isDownload?: boolean }>;
  /** The main frame first, and each frame after its parent. */
  frames(): Promise<[TabFrame, ...TabFrame[]]>;
  /** A PNG of a part of the page, measured from its corner, or else of the viewport. */
  screenshot(clip?: Box): Promise<Uint8Array>;
  /** Moves the mouse to a point of the viewport, and perhaps clicks. */
  point(x: number, y: number, click: boolean): Promise<void>;
  /** Presses keys one after another. Each is a character, or a name such as `Enter`. */
  press(keys: string[]): Promise<void>;
  cookies(): Promise<Cookie[]>;
  /** Whether one of the page's workers is computing. Only Chrome can say. */
  hasBusyWorker?(): Promise<boolean>;
  /** Only Chrome has it. */
  swapping?: Swapping;
  /** Only Chrome has it. */
  rebuilding?: Rebuilding;
  /** Makes the tab as good as new but for its HTTP cache. False if that cannot be promised. */
  recycle(): Promise<boolean>;
  close(): Promise<void>;
}

/** What it takes to show a recorded state. */
export interface Rebuilding {
  /** Until the tab is recycled, it gets this for any page, and may ask only for stylesheets, images and fonts. */
  answerWith(standIn: StandIn): Promise<void>;
  /** Defines custom elements that do nothing. */
  defineElements(names: string[]): Promise<void>;
}

export interface StandIn {
  html: string;
  headers: Record<string, string>;
  mayRequest(url: string): boolean;
}

/** What it takes to try other CSS on a loaded page. */
export interface Swapping {
  /** Passes each stylesheet through `swap`, until the returned function is called. */
  interceptStylesheets(swap: StylesheetSwap): Promise<() => Promise<void>>;
  /** Each call undoes the last. */
  force(elements: ForcedElement[]): Promise<void>;
  /** Frees what forcing takes. */
  endForcing(): Promise<void>;
  /** Each call undoes the last, and `{}` brings the tab's own media back. */
  emulate(media: Media): Promise<void>;
  /** While they are off, no callback of the page or the probe runs. Events and timers that fall due are lost. */
  disableScripts(areOff: boolean): Promise<void>;
}

export interface ServedStylesheet {
  url: string;
  /** Undefined if the server answered with an error. They are fetched from the browser only if they are asked for. */
  readBytes(): Promise<Buffer | undefined>;
  contentType: string;
}

/** Gives the bytes that the page gets, or nothing to let the server's answer pass. */
export type StylesheetSwap = (served: ServedStylesheet) => Promise<Buffer | undefined>;

export interface ForcedElement {
  nodeId: number;
  /** Pseudo-classes, such as `hover`. */
  states: string[];
}

export interface Frame {
  url: string;
  /** Runs a function of the in-page probe there. Arguments and result cross as JSON. */
  call<Name extends keyof Probe>(
    name: Name,
    ...args: Parameters<Probe[Name]>
  ): Promise<Awaited<ReturnType<Probe[Name]>>>;
}

/** A frame that a visitor sees, and that the engine could not get into. */
export interface UnreadFrame {
  url: string;
  /** Absent if that is unread too. */
  parent?: TabFrame;
  why: 'too-deep' | 'no-answer' | 'isolated';
}

export interface TabFrame extends Frame {
  parent?: TabFrame;
  /** On the main frame, those of the whole tab. Firefox leaves none. */
  unreadFrames?(): Promise<UnreadFrame[]>;
  /** Its place among the parent's `frameElements`, or -1. */
  indexInParent(): Promise<number>;
  /**
   * Hands the probe the closed shadow roots that it cannot find by itself. An engine that has to serialize the frame
   * for that returns the HTML, shadow roots included.
   */
  revealClosedRoots(): Promise<string | undefined>;
  /** The engine's ids of the elements that the probe has picked for forced states. Only with `Tab.swapping`. */
  forcedNodeIds?(): Promise<number[]>;
}

/** A settled page, as the code that counts and judges sees it. */
export interface OpenPage {
  /** The frames of the page's own site, the main frame first. */
  frames: [TabFrame, ...TabFrame[]];
  /** The HTML of those frames that were serialized when the page was opened. It saves reading them again. */
  renderedHtml: Map<TabFrame, string | undefined>;
  resources: readonly Resource[];
  /** The cookies that the page would send to a URL, as a header value. */
  cookieHeader(url: string): Promise<string>;
}
