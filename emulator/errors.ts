/** The machine cannot be set up as asked. The message names the cause and the next step. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}
