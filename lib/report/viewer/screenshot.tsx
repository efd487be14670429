// Screenshots are files beside the report: where to find one, and what to say if it is not there.
import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { blockIds, type PictureLinksBlock } from '../formats/html/blocks.ts';
import { unpack } from './unpack.ts';

let pictureLinks = new Map<string, string>();

export async function loadPictureLinks(): Promise<void> {
  pictureLinks = new Map((await unpack(blockIds.pictureLinks)) as PictureLinksBlock | null);
}

/** Without a link, a stored path stays a relative path, whatever characters it has. */
export function pictureUrl(path: string): string {
  return pictureLinks.get(path) ?? `./${path.split('/').map(encodeURIComponent).join('/')}`;
}

const ReportMissing = createContext(() => {});

/** Says above its children why, once a screenshot among them does not load. */
export function MissingScreenshotsNotice({ children }: { children: ComponentChildren }): VNode {
  const [isAnyMissing, setIsAnyMissing] = useState(false);
  const [report] = useState(() => () => setIsAnyMissing(true));
  return (
    <ReportMissing.Provider value={report}>
      {isAnyMissing && (
        <p class="banner possible" role="status">
          <b>Screenshots are missing.</b>{' '}
          {pictureLinks.size > 0
            ? 'Their links may have expired. Load this report again.'
            : 'They are not in this file, but in the folder check-css-run. Keep that folder beside it.'}
        </p>
      )}
      {children}
    </ReportMissing.Provider>
  );
}

/** Draws what `draw` gives, and a note in its place once that has called `onError`. */
export function UnlessMissing({ path, draw }: { path: string; draw: (onError: () => void) => VNode }): VNode {
  const [missingPath, setMissingPath] = useState<string>();
  const report = useContext(ReportMissing);
  if (missingPath === path) return <span class="missing">Screenshot missing</span>;
  return draw(() => {
    setMissingPath(path);
    report();
  });
}

export function Screenshot({ path, label = '' }: { path: string; label?: string }): VNode {
  return (
    <UnlessMissing
      path={path}
      draw={(onError) => <img src={pictureUrl(path)} alt={label} loading="lazy" onError={onError} />}
    />
  );
}
