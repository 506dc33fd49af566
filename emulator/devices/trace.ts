import type { DeviceType, Slot } from '../bus/device';

const register = {
  on: 0,
  off: 4,
  print: 8,
  dump: 12,
  stop: 16,
  profileEnable: 20,
  profileClear: 24,
} as const;

function write(slot: Slot, offset: number, value: number): boolean {
  const { board } = slot;
  const code = `code ${value} (0x${value.toString(16)})`;
  switch (offset) {
    case register.on:
    case register.off:
      if (!board.setTraceFlag(value < 128 ? String.fromCharCode(value) : '', offset === register.on)) {
        slot.misuse(`The kernel gave the trace device ${code}, which is not the letter of a trace flag.`);
      }
      return true;
    case register.print:
      board.notice(`trace: ${code}`);
      return true;
    case register.dump:
      board.notice(`trace: dump with ${code}`);
      board.dumpState();
      board.notice('trace: dump complete');
      return true;
    case register.stop:
      board.notice('trace: software-requested debugger stop');
      board.stop({ reason: 'debugger-request' });
      return true;
  }
  // No profile is being collected, and then these two ignore writes.
  return offset === register.profileEnable || offset === register.profileClear;
}

export const trace: DeviceType = {
  id: 8,
  revision: 3,
  options: [],
  create: (slot) => ({
    state: {},
    read: (offset) => (offset === register.profileEnable ? 0 : undefined),
    write: (offset, value) => write(slot, offset, value),
  }),
};
