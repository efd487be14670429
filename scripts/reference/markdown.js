export const code = (text) => `\`${text}\``;

export const bullets = (lines) => lines.map((line) => `- ${line}`).join('\n');

export const section = (heading, ...blocks) => [`### ${heading}`, ...blocks.filter(Boolean)].join('\n\n');
