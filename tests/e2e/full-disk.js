// Loaded into the workbench. While the file named in FULL_DISK_FLAG exists, a write stops halfway with ENOSPC.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { writeFile } = fs.promises;

fs.promises.writeFile = async (file, bytes, options) => {
  if (!fs.existsSync(process.env.FULL_DISK_FLAG)) return writeFile(file, bytes, options);
  await writeFile(file, bytes.slice(0, bytes.length >> 1), options);
  throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
};
syncBuiltinESMExports();
