export { type Codec, createCodec } from './codec.ts';
export { Decimal } from './decimal.ts';
export { ReadError, WriteError } from './errors.ts';
export {
  type JsonReadOptions,
  type JsonSequenceOptions,
  type JsonWriteOptions,
  parseJson,
  readJson,
  readJsonValues,
  writeJson,
  writeJsonTo,
  writeJsonValuesTo,
} from './json/json.ts';
export type { PrettyOptions } from './json/layout.ts';
export {
  parseSmile,
  readSmile,
  readSmileValues,
  type SmileReadOptions,
  type SmileSequenceOptions,
  type SmileWriteOptions,
  writeSmile,
  writeSmileTo,
  writeSmileValuesTo,
} from './smile/smile.ts';
export type { Source } from './source.ts';
export { transcode, type TranscodeOptions } from './transcode.ts';
export type { DateFormat } from './values/date-format.ts';
export { type EncodeContext, type Encoder, type SelfWriting, WRITE_SELF } from './values/encoders.ts';
export { OMIT } from './values/fields.ts';
export { streamed } from './values/streamed.ts';
