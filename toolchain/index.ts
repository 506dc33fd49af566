export { InputError } from './errors';
export { decodeText, encodeText, type DecodedText, type TextEncoding } from './text';
export type * from './types';
