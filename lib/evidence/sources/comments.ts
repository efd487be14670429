// Markup that a template has commented out.
import { BRANCH } from '../pattern.ts';

/**
 * Comments that something acts on: old browsers and mail clients, Knockout, WordPress, Thymeleaf, server-side and
 * edge-side includes, and the template languages that are written in comments.
 */
const DIRECTIVE =
  /^\s*(?:<!\[|[[#{@$]|\/\*\/|\/?(?:ko\b|wp:)|esi\b|directive:|(?:IF|ELSEIF|DEFINE|INCLUDE|TMPL_\w+)\s)/;
/** Server code that is not masked: a block of Razor, and an assignment of Velocity or ColdFusion. */
const UNMASKED_CODE = /@\{|#set\b|<cfset\b/;

/**
 * Finds the HTML comments of masked markup, whose server code has been read already. The function takes a stretch of text
 * between tags, further on each time, and gives the first comment that starts in it and puts nothing into a page.
 */
export function deadCommentFinder(text: string): (from: number, to: number) => [number, number] | undefined {
  const closer = /--!?>/g;
  let start = text.indexOf('<!--');
  return (from, to) => {
    if (start >= 0 && start < from) start = text.indexOf('<!--', from);
    while (start >= 0 && start < to) {
      const opened = start;
      closer.lastIndex = opened + '<!'.length;
      const end = closer.test(text) ? closer.lastIndex : undefined;
      start = end === undefined ? -1 : text.indexOf('<!--', end);
      const content = text.slice(opened + '<!--'.length, end);
      // `{% if old %}<!--{% endif %}` does not always open a comment, and `"<!--"` is a string of some code.
      const mayBeLive =
        DIRECTIVE.test(content) ||
        UNMASKED_CODE.test(content) ||
        content.includes(BRANCH) ||
        /["'`]/.test(text.charAt(opened - 1));
      if (end !== undefined && !mayBeLive) return [opened, end];
    }
    return undefined;
  };
}

/** Below `script.`, `:javascript` or `css:` the lines are in another language. */
const OPENS_OTHER_LANGUAGE = /^\s*(?::\w+|\w+:|(?:script|style)\b.*)\s*$/;

/** For Pug, Haml and Slim: puts spaces in place of each line that starts with `opener`, and of those nested in it. */
export function withoutCommentBlocks(text: string, opener: RegExp): string {
  let block: { indent: number; isComment: boolean } | undefined;
  return text.replace(/^([ \t]*)\S.*/gm, (line, { length: indent }: string) => {
    if (!block || indent <= block.indent) {
      const isComment = opener.test(line.slice(indent));
      block = isComment || OPENS_OTHER_LANGUAGE.test(line) ? { indent, isComment } : undefined;
    }
    return block?.isComment ? ' '.repeat(line.length) : line;
  });
}
