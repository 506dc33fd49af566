/** The toolchain cannot use what it was given. The message names the cause and the next step. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
