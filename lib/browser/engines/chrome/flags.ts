export interface FlagOptions {
  profileFolder: string;
  sandbox: boolean;
  /** Keeps each cookie to the port that it was set for. */
  bindsCookies: boolean;
}

const DISABLED_FEATURES = [
  // A reused tab keeps its process and its frame host, which saves a third of each load.
  'BackForwardCache',
  'ProactivelySwapBrowsingInstance',
  'RenderDocument',
  'PaintHolding',
  // The site's own sandboxed frames stay in reach.
  'IsolateSandboxedIframes',
  // An http URL is audited as given, and no page is loaded that nobody asked for.
  'HttpsUpgrades',
  'Prerender2',
  // Each of these calls out on its own.
  'Translate',
  'MediaRouter',
  'OptimizationHints',
  'AutofillServerCommunication',
  'NetworkTimeServiceQuerying',
];

/** A server has no mouse, so `@media (hover: hover)`, where Tailwind 4 puts every hover style, would never hold. */
const MOUSE_SETTINGS = 'primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4';

/** Ours, not the package's: those turn web security off, and their software GL makes loads 2 to 3 times slower. */
export function chromeFlags({ profileFolder, sandbox, bindsCookies }: FlagOptions): string[] {
  const isExempt = process.getuid?.() === 0 || process.env.AWS_LAMBDA_FUNCTION_NAME !== undefined;
  return [
    '--headless',
    '--remote-debugging-pipe',
    `--user-data-dir=${profileFolder}`,
    '--no-startup-window',
    ...(sandbox && !isExempt ? [] : ['--no-sandbox']),
    ...(process.env.AWS_LAMBDA_FUNCTION_NAME ? ['--no-zygote'] : []),
    `--disable-features=${DISABLED_FEATURES.join()}`,
    `--enable-features=NetworkServiceInProcess2${bindsCookies ? ',EnablePortBoundCookies' : ''}`,
    '--disable-gpu',
    '--disable-software-rasterizer',
    '--in-process-gpu',
    '--disable-dev-shm-usage',
    // Paints beyond the viewport. Asking for that with each picture lays the page out twice more, once at one pixel.
    `--blink-settings=mainFrameClipsContent=false,${MOUSE_SETTINGS}`,
    '--hide-scrollbars',
    '--force-color-profile=srgb',
    '--mute-audio',
    '--block-new-web-contents',
    '--deny-permission-prompts',
    // Every tab runs as if it were in front.
    '--disable-background-timer-throttling',
    '--disable-backgrounding-occluded-windows',
    '--disable-renderer-backgrounding',
    '--disable-ipc-flooding-protection',
    '--disable-hang-monitor',
    // Nothing goes around a proxy, and nothing calls home.
    '--disable-quic',
    '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
    '--webrtc-ip-handling-policy=disable_non_proxied_udp',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-domain-reliability',
    '--disable-breakpad',
    '--disable-crash-reporter',
    '--disable-sync',
    '--disable-extensions',
    '--disable-default-apps',
    '--disable-component-extensions-with-background-pages',
    '--no-first-run',
    '--no-default-browser-check',
    '--no-pings',
    '--password-store=basic',
    '--use-mock-keychain',
  ];
}
