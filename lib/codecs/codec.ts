import { type JsonWriteOptions, writeJson, writeJsonTo, writeJsonValuesTo } from './json/json.ts';
import { type SmileWriteOptions, writeSmile, writeSmileTo, writeSmileValuesTo } from './smile/smile.ts';
import { BUILT_IN_ENCODERS, type Encoder } from './values/encoders.ts';

/** A class, or the function that stands for a primitive type, such as `BigInt`. */
type Type = { readonly prototype: unknown };
type InstanceOf<T extends Type> = T extends
  | BigIntConstructor
  | SymbolConstructor
  | NumberConstructor
  | StringConstructor
  | BooleanConstructor
  ? ReturnType<T>
  : T['prototype'];

/**
 * The six writers, with encoders and default options that no other codec sees.
 * @example
 * const codec: Codec = createCodec({ pretty: true });
 */
export interface Codec {
  /** Also applies to subclasses, unless they have an encoder or `toJSON` of their own. */
  addEncoder<T extends Type>(type: T, encoder: Encoder<InstanceOf<T>>): Codec;
  removeEncoder(type: Type): Codec;
  writeJson: typeof writeJson;
  writeJsonTo: typeof writeJsonTo;
  writeJsonValuesTo: typeof writeJsonValuesTo;
  writeSmile: typeof writeSmile;
  writeSmileTo: typeof writeSmileTo;
  writeSmileValuesTo: typeof writeSmileValuesTo;
}

/**
 * Creates writers with default options, and with encoders for your own classes.
 * @example
 * createCodec().addEncoder(RegExp, String).writeJson([/a/]); // '["/a/"]'
 */
export function createCodec(defaults: JsonWriteOptions & SmileWriteOptions = {}): Codec {
  const encoders = new Map(BUILT_IN_ENCODERS);
  const own = { ...defaults, encoders };
  const codec: Codec = {
    addEncoder(type, encoder) {
      encoders.set(type.prototype, encoder);
      return codec;
    },
    removeEncoder(type) {
      encoders.delete(type.prototype);
      return codec;
    },
    writeJson: (value, options) => writeJson(value, { ...own, ...options }),
    writeJsonTo: (destination, value, options) => writeJsonTo(destination, value, { ...own, ...options }),
    writeJsonValuesTo: (destination, values, options) => writeJsonValuesTo(destination, values, { ...own, ...options }),
    writeSmile: (value, options) => writeSmile(value, { ...own, ...options }),
    writeSmileTo: (destination, value, options) => writeSmileTo(destination, value, { ...own, ...options }),
    writeSmileValuesTo: (destination, values, options) =>
      writeSmileValuesTo(destination, values, { ...own, ...options }),
  };
  return codec;
}
