// report.html: one file with the viewer and its data. Nothing that a page said is written as markup.
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import script from '#embedded/viewer';
import style from '#embedded/viewer-style';
import { writeJson } from '../../../codecs/index.ts';
import type { StoredRun } from '../../../contracts/results/stored-run.ts';
import { blockIds, type PictureLinksBlock } from './blocks.ts';
import {
  type Block,
  customPropertiesOf,
  HTML_LIMITS,
  type HtmlLimits,
  pageBlocks,
  sourceBlocks,
  summaryBlock,
} from './gather.ts';

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

// A service may answer a screenshot's relative path with a redirect to its storage, so pictures may come from anywhere.
const POLICY = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src * file: data:`;

const END_OF_HEAD = '<div id="app"></div>\n';

const HEAD = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="check-css">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>check-css report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<body>
<noscript>This report needs JavaScript. Its figures are also in report.json.</noscript>
${END_OF_HEAD}`;

async function packed([id, content]: Block): Promise<string> {
  const bytes = await promisify(gzip)(writeJson(content), { level: 4 });
  return `<script type="text/plain" id="${id}">${bytes.toString('base64')}</script>\n`;
}

/** The viewer comes before the bulky blocks, so the first screen shows while they load. */
export async function renderHtml(run: StoredRun, limits: HtmlLimits = HTML_LIMITS): Promise<string> {
  const properties = await customPropertiesOf(run, limits);
  const parts = [HEAD, await packed(summaryBlock(run, properties, limits)), `<script>${script}</script>\n`];
  let detailBytes = 0;
  for await (const block of pageBlocks(run, properties, limits)) {
    if (detailBytes >= limits.detailBytes && block[0] !== blockIds.pageCounts) continue;
    const part = await packed(block);
    detailBytes += part.length;
    parts.push(part);
  }
  if (properties) parts.push(await packed([blockIds.customProperties, properties.index]));
  for await (const block of sourceBlocks(run, limits)) parts.push(await packed(block));
  return parts.join('');
}

async function withBlock(html: Uint8Array, block: Block): Promise<Uint8Array> {
  const bytes = Buffer.from(html.buffer, html.byteOffset, html.length);
  const offset = bytes.indexOf(END_OF_HEAD) + END_OF_HEAD.length;
  return Buffer.concat([bytes.subarray(0, offset), Buffer.from(await packed(block)), bytes.subarray(offset)]);
}

/** A copy of a stored report.html that takes its pictures from these URLs. */
export function withPictureLinks(html: Uint8Array, links: PictureLinksBlock): Promise<Uint8Array> {
  return withBlock(html, [blockIds.pictureLinks, links]);
}

/** A copy of a stored report.html that loads itself again when the picture at this path gets another width. */
export function withSaveSignal(html: Uint8Array, path: string): Promise<Uint8Array> {
  return withBlock(html, [blockIds.saveSignal, path]);
}
