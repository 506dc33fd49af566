import type { DeviceType } from '../bus/device';

/** Its options seed the whole machine, so config.ts reads them. */
export const random: DeviceType = {
  id: 9,
  revision: 1,
  options: ['seed=', 'autoseed'],
  create: ({ board }) => ({
    state: {},
    read: (offset) => (offset === 0 ? board.random.next() : undefined),
    write: () => false,
  }),
};
