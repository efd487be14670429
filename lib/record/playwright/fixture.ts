// Records every context that a worker's tests make, whichever way they make it.
import path from 'node:path';
import type * as Playwright from '@playwright/test';
import { flushContexts, recordContext } from './context-recorder.ts';
import { allWritten, cannotWrite, folderSink, isSwitchedOff } from './folder-sink.ts';
import { after } from './intercept.ts';
import { beginRun, folderOfRun, noteRunForWorkers, runOfWorker } from './suite-runs.ts';
import { testNameOf } from './test-name.ts';
import { warnOnce } from './warn-once.ts';

type Test = typeof Playwright.test;
type Options = { checkCssRecording: string | false };
type RecordingTest = ReturnType<typeof Playwright.test.extend<object, Options>>;

interface WorkerRecording {
  /** That of the current test. */
  baseUrl: string | undefined;
  /** A test is running whose contexts have JavaScript, unless it says otherwise for one. */
  enablesScripts: boolean;
  /** Says whether the context was new to it. `options` are those that it was just made with. */
  add(context: Playwright.BrowserContext, options?: Playwright.BrowserContextOptions): Promise<boolean>;
  flush(): Promise<void>;
  /** No test waits for the disk, so the worker's end must. */
  end(): Promise<void>;
}

const DEFAULT_FOLDER = 'check-css-recording';

function workerRecording(test: Test, option: string, { config, project }: Playwright.WorkerInfo): WorkerRecording {
  const projectFolder = config.configFile ? path.dirname(config.configFile) : process.cwd();
  const chosen = process.env.CHECK_CSS_RECORDING;
  const recording = chosen ? path.resolve(chosen) : path.resolve(projectFolder, option);
  const run = runOfWorker(config.shard);
  const folder = folderOfRun(recording, run);
  const warn = (problem: string): void => warnOnce(problem, project.outputDir);
  const open = new Set<Playwright.BrowserContext>();
  let begun: Promise<void> | undefined;

  function testName(): string | undefined {
    try {
      return testNameOf(test.info(), projectFolder);
    } catch {
      // A page that tests share also changes between them.
      return undefined;
    }
  }

  return {
    baseUrl: project.use.baseURL,
    enablesScripts: false,
    async add(context, options) {
      if (open.has(context)) return false;
      open.add(context);
      context.on('close', () => open.delete(context));
      // Not before the first context, so that a run of API tests leaves the last recording alone.
      await (begun ??= beginRun(recording, run).catch((thrown: unknown) => warn(cannotWrite(folder, thrown))));
      const sink = folderSink({ folder, site: options?.baseURL ?? this.baseUrl, testName, warn });
      const surelyRunsScripts = options && (options.javaScriptEnabled ?? this.enablesScripts);
      await recordContext(context, sink, { surelyRunsScripts });
      return true;
    },
    flush: () => flushContexts(open),
    end: () => flushContexts(open).then(() => allWritten(warn)),
  };
}

/** The contexts that a browser has when we connect to it may be a person's own, and are left alone. */
function recordNewContexts(type: Playwright.BrowserType, recording: WorkerRecording): void {
  for (const name of ['launch', 'connect', 'connectOverCDP'] as const)
    after(type, name, (browser) =>
      after(browser, 'newContext', (context, [options = {}]) => recording.add(context, options)),
    );
  after(type, 'launchPersistentContext', (context, [, options = {}]) => recording.add(context, options));
}

export function withRecording(test: Test): RecordingTest {
  noteRunForWorkers();
  let recording: WorkerRecording | undefined;
  return test.extend<{ _checkCssTest: void }, Options>({
    checkCssRecording: [DEFAULT_FOLDER, { scope: 'worker', option: true }],
    // Every browser comes from this fixture, and to ask for `browser` would start one for API tests too.
    playwright: [
      async ({ playwright, checkCssRecording }, use, workerInfo) => {
        const option = process.env.CHECK_CSS_RECORDING || checkCssRecording;
        if (option && !isSwitchedOff()) {
          recording = workerRecording(test, typeof option === 'string' ? option : DEFAULT_FOLDER, workerInfo);
          for (const type of [playwright.chromium, playwright.firefox, playwright.webkit])
            recordNewContexts(type, recording);
        }
        await use(playwright);
        await recording?.end();
      },
      { scope: 'worker', box: true },
    ],
    _checkCssTest: [
      async ({ baseURL, javaScriptEnabled }, use) => {
        if (recording) [recording.baseUrl, recording.enablesScripts] = [baseURL, javaScriptEnabled];
        await use();
        if (recording) recording.enablesScripts = false;
        // What a shared page shows now belongs to this test.
        await recording?.flush();
      },
      { auto: true, box: true },
    ],
    // A context that Playwright reuses does not come from `newContext`, and is not closed.
    context: async ({ context }, use) => {
      const isReused = await recording?.add(context);
      await use(context);
      if (isReused) await flushContexts([context]);
    },
  });
}
