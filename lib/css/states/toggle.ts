// What can be switched on and off on an element.

export interface Toggle {
  kind: 'pseudo-class' | 'class' | 'attribute';
  name: string;
  /** Of an attribute. Absent if any will do. */
  value?: string;
}

/** Such as `hover`, `not checked`, `.open` or `without aria-busy="true"`. */
export function spellToggle({ kind, name, value }: Toggle, isOn: boolean): string {
  const text = kind === 'class' ? `.${name}` : value === undefined ? name : `${name}="${value}"`;
  if (isOn) return text;
  return text === name ? `not ${text}` : `without ${text}`;
}

const BY_POINTER_OR_KEYS = new Set(['hover', 'active', 'focus', 'focus-visible', 'focus-within']);

/** Whether it is a state of the mouse or the keyboard, which leaves the document as it is. */
export const isUserAction = ({ kind, name }: Toggle): boolean =>
  kind === 'pseudo-class' && BY_POINTER_OR_KEYS.has(name);
