import type { ComponentChildren, VNode } from 'preact';
import { useRemembered } from './memory.ts';

interface FoldedProps {
  /** Tells it from the others of its view. */
  name: string;
  summary: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

/** A `<details>` that is still open after Back. */
export function Folded({ name, summary, children, ...attributes }: FoldedProps): VNode {
  const [isOpen, setIsOpen] = useRemembered(`open ${name}`, false);
  return (
    <details {...attributes} open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {children}
    </details>
  );
}
