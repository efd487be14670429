// Apart from the schemas, since a worker reads it and must not load zod.
export const COPYING_CHANGES = [
  // Gives an element the classes or attributes of another.
  'copies-classes',
  'copies-attributes',
  // Makes classes of the page's short texts, its tags and types, its addresses, or pieces of its attribute values.
  'copies-text',
  'copies-types',
  'copies-addresses',
  'copies-pieces',
] as const;
