// A frame's elements as plain data, and what pairing needs to know of each subtree.

/** One element. A tree is a list of them in document order, so a subtree is a stretch of it. */
export interface TreeElement {
  /** An index, or -1 for the root. What a shadow root holds hangs from its host. */
  parent: number;
  tag: string;
  /** Its own text, without that of its children. */
  text: string;
  /** The attributes that say what it is, such as `href`, `name` and `alt`. Never a class. */
  label: string;
  /** A digest of a few computed values. It only decides between elements that place and content cannot tell apart. */
  look: number;
}

/** The lists of numbers are by element. Equal numbers mean equal things, on either side. */
export interface IndexedTree {
  elements: TreeElement[];
  children: number[][];
  depths: number[];
  /** Where each subtree ends. */
  ends: number[];
  /** Its own text and label, or -1 if it has neither. */
  own: number[];
  /** The tags of its subtree. */
  shapes: number[];
  /** The texts and labels of its subtree, whatever the tags. */
  words: number[];
  contents: number[];
  contentsAndLooks: number[];
}

export function indexTrees(before: TreeElement[], after: TreeElement[]): [IndexedTree, IndexedTree] {
  const ids = new Map<string, number>();
  const idOf = (text: string): number => ids.get(text) ?? ids.set(text, ids.size).size - 1;

  function index(elements: TreeElement[]): IndexedTree {
    const children = elements.map((): number[] => []);
    const depths: number[] = [];
    for (const [at, { parent }] of elements.entries()) {
      children[parent]?.push(at);
      depths.push((depths[parent] ?? -1) + 1);
    }
    function upwards(valueOf: (element: TreeElement, at: number, below: number[]) => number): number[] {
      const values = elements.map(() => 0);
      for (let at = elements.length - 1; at >= 0; at--) {
        const below = (children[at] ?? []).map((child) => values[child] ?? 0);
        values[at] = valueOf(elements[at] as TreeElement, at, below);
      }
      return values;
    }
    const own = elements.map(({ text, label }) => (text || label ? idOf(`${text}\0${label}`) : -1));
    return {
      elements,
      children,
      depths,
      own,
      ends: upwards((_, at, below) => below.at(-1) ?? at + 1),
      shapes: upwards(({ tag }, _, below) => idOf(`${tag} ${below.join()}`)),
      words: upwards((_, at, below) => idOf(`${own[at]} ${below.join()}`)),
      contents: upwards(({ tag }, at, below) => idOf(`${tag} ${own[at]} ${below.join()}`)),
      contentsAndLooks: upwards(({ tag, look }, at, below) => idOf(`${tag} ${own[at]} ${look} ${below.join()}`)),
    };
  }
  return [index(before), index(after)];
}
