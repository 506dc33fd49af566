import type { Command } from 'commander';

/**
 * The default export of each file in `commands/`: adds the command that the file is named after.
 * Its action sets `process.exitCode`, or throws an error for the user, which exits with 2.
 */
export type AddCommand = (program: Command) => void;

export const exitCodes = { ok: 0, userCodeFailed: 1, unusableInput: 2 } as const;
