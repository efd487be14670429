// Runs before each test file, so that no test shares or fills the user's cache of analyses.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

const folder = mkdtempSync(path.join(os.tmpdir(), 'test-analyses-'));
process.env.CHECK_CSS_CACHE_DIR = folder;
afterAll(() => rmSync(folder, { recursive: true, force: true }));
