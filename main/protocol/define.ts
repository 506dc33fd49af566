import type { z } from 'zod';

/** One call: the schema that checks its input at the boundary, and the type of its result. */
export interface Call<Input extends z.ZodType = z.ZodType, Output = unknown> {
  input: Input;
  /** Never set. It only carries the type. */
  output?: (carried: never) => Output;
}

export type CallTable = Record<string, Call>;

export type OutputOf<C> = C extends Call<z.ZodType, infer Output> ? Output : never;

/** `call(z.object({ path: z.string() })).returns<string>()`. Inputs and results travel as JSON. */
export function call<Input extends z.ZodType>(
  input: Input,
): { returns<Output = void>(): Call<Input, Output> } {
  return { returns: () => ({ input }) };
}

export type Handlers<Table extends CallTable> = {
  [Name in keyof Table]: (
    input: z.output<Table[Name]['input']>,
  ) => OutputOf<Table[Name]> | Promise<OutputOf<Table[Name]>>;
};
