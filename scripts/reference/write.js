// `npm run reference`
import { writeFileSync } from 'node:fs';
import { renderReference } from './render.js';

writeFileSync(new URL('../../docs/reference.md', import.meta.url), renderReference());
