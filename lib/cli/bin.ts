#!/usr/bin/env node
import { main } from './main.ts';

// Each write reports its own failure, and a closed pipe must not end the run before it has cleaned up.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.exitCode = await main(process.argv.slice(2));
