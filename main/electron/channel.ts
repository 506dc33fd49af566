/** The one IPC channel. It carries the protocol's JSON text both ways. */
export const channel = 'ide161';
