// Which scripts a document has run. Their text is never kept.
import { apply } from '../../browser/in-page/hooks/built-ins.ts';
import { attributeOf, firstChildOf } from './dom.ts';

const RUNS = /^(|module|(text|application)\/(x-)?(java|ecma)script)$/i;
const { getEntriesByType } = Performance.prototype;

export interface Scripts {
  meet(script: Element): void;
  list(): { scripts: string[]; hasInlineScripts?: true };
}

export function createScripts({ performance }: Window): Scripts {
  const urls = new Set<string>();
  let hasInlineScripts: true | undefined;
  return {
    meet(script) {
      if (!RUNS.test(attributeOf(script, 'type')?.trim() ?? '')) return;
      const { src } = script as HTMLScriptElement;
      if (src) urls.add(src);
      else if (firstChildOf(script)) hasInlineScripts = true;
    },
    list() {
      // Modules that were imported have no element.
      const loaded = apply(getEntriesByType, performance, ['resource']) as PerformanceResourceTiming[];
      for (const { name, initiatorType } of loaded)
        if (initiatorType !== 'fetch' && initiatorType !== 'xmlhttprequest' && /^[^?#]*\.m?js($|[?#])/.test(name))
          urls.add(name);
        else if (initiatorType === 'script' && !/^[^?#]*\.(css|json)($|[?#])/.test(name)) urls.add(name);
      return { scripts: [...urls].filter((url) => /^https?:/.test(url) && url !== ownUrl), hasInlineScripts };
    },
  };
}

const ownUrl = (document.currentScript as HTMLScriptElement | null)?.src;
