const windowsDevices = /^(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³])(\.|$)/i;
const maxNameBytes = 255;

/** Why a name cannot be a file or folder on every system that a project may move to, or null if it can. */
export function fileNameProblem(name: string): string | null {
  if (name.trim() === '') return 'Type a name.';
  if (/[<>:"/\\|?*\p{Cc}]/u.test(name)) return 'A name cannot hold any of < > : " / \\ | ? *';
  if (/[. ]$|^ /.test(name)) return 'A name cannot begin with a space, or end with a space or a dot.';
  if (windowsDevices.test(name)) return `Windows keeps the name "${name}" for a device. Choose another.`;
  if (Buffer.byteLength(name) > maxNameBytes) return 'That name is too long. Choose a shorter one.';
  return null;
}
