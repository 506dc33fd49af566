export { defaultConfig, listDisks, prepareRoot, type RootNeeds } from './prepare-root';
export { startMachine } from './start-machine';
export { runInTerminal, type TerminalOptions } from './terminal';
export type { Ending, MachineHandle, Outcome, RunOptions, StartOptions } from './types';
export { warmUpMachine } from './worker-pool';
