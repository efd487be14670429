// The keys of objects, which may be classes, as in `{ active: isOn }`, or the members of an element.
import { noteEditing, noteTagList } from '../text/tags.ts';
import { noteText } from '../text/note-text.ts';
import { noteWord } from '../text/words.ts';
import { noteMemberName, noteTakenMember } from './changes.ts';
import type { Script } from './script.ts';
import { isFunction, nameOf, type NodeOf, parentOf } from './syntax.ts';
import { To } from './value.ts';

export function noteKey(script: Script, node: NodeOf<'Property' | 'PropertyDefinition'>): void {
  const [name, holder, { value }] = [nameOf(node), parentOf(node), node];
  if (name === '' || !holder) return;
  const writer = script.writerAt(node);
  if (holder.type === 'ObjectPattern') return noteTakenMember(writer, name);
  // The name of a method is a class only if the keys are listed, as in a table of states.
  if (isFunction(value) && !(script.flow.valueOf(holder).direct & To.class)) {
    return node.key.type === 'Literal'
      ? noteText(writer.weakened('guess'), name)
      : noteWord(writer.weakened('guess'), 'any', name);
  }
  if (node.key.type === 'Literal') noteText(script.writerAt(node.key, name), name);
  else noteWord(writer, 'any', name);
  if (value) noteMemberName(writer, name);
  const isOn = value?.type === 'UnaryExpression' || (value?.type === 'Literal' && String(value.value) === 'true');
  if (isOn && name.toLowerCase() === 'contenteditable') noteEditing(writer);
}

export function noteKeysAsTags(script: Script, node: NodeOf<'ObjectExpression'>): void {
  if (node.properties.length > 1) noteTagList(script.writerAt(node), node.properties.map(nameOf));
}
