// The shape of an assignment file. docs/teachers.md describes it.
import { z } from 'zod';

export const formatVersion = 1;
/** The owner of changes that belong to no part. */
export const otherPart = 'other';

const maxLetters = 20_000;
const int32 = z.int32();
const rule = z.string().min(1).max(500);
const prototype = z.string().max(1000);

const argument = z.union(
  [
    int32,
    z
      .string()
      .max(maxLetters)
      .refine((text) => !text.includes('\0'), 'a C string cannot hold \\u0000'),
    z.strictObject({ letters: z.int().min(0).max(maxLetters) }),
  ],
  'an argument is a 32-bit integer, a string or { "letters": LENGTH }',
);
const cases = z.array(z.array(argument)).max(100);

const check = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('greeting'), placeholders: z.array(z.string().min(1)).default([]) }),
  z.strictObject({ kind: z.literal('exit'), prototype, codes: z.array(int32).min(1).max(10) }),
  z.strictObject({
    kind: z.literal('call'),
    prototype,
    prints: rule.optional(),
    returns: rule.optional(),
    cases: cases.min(1),
    mayRefuse: cases.default([]),
    advisory: cases.default([]),
  }),
  z.strictObject({
    kind: z.literal('program'),
    name: z.string().min(1),
    call: z.string(),
    cases: cases.min(1),
    printsResults: z.union([z.boolean(), z.string()]).default(false),
  }),
]);

const landmark = z
  .strictObject({
    file: z
      .string()
      .regex(/^(?!(.*\/)?\.\.(\/|$))[^/\\:][^\\:]*$/, 'give a path inside the project, with /')
      .optional(),
    symbol: z.string().regex(/^\w+$/, 'give the name of a function').optional(),
    text: z.string().min(1).optional(),
  })
  .refine(({ file, symbol }) => file ?? symbol, 'give a "file" or a "symbol"');

const part = z.strictObject({
  id: z.string().regex(/^[A-Za-z0-9][\w-]{0,15}$/, 'use up to 16 letters, digits, _ and -'),
  title: z.string().min(1),
  points: z.number().min(0).max(1_000_000),
  task: z.string(),
  hints: z.array(z.strictObject({ text: z.string(), at: z.array(landmark).default([]) })).default([]),
  check,
});

export const assignmentFile = z.strictObject({
  version: z.literal(formatVersion),
  title: z.string().min(1),
  parts: z.array(part).min(1).max(50),
});

export type PartEntry = z.infer<typeof part>;
export type Argument = z.infer<typeof argument>;
export type Landmark = z.infer<typeof landmark>;
