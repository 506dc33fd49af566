// Refuses to make an installer that lacks its own platform's compiler or terminal.
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { Arch } from 'electron-builder';

export default function afterPack({ appOutDir, arch, electronPlatformName: platform, packager }) {
  const target = `${platform}-${Arch[arch]}`;
  const modules = join(packager.getResourcesDir(appOutDir), 'app.asar.unpacked', 'node_modules');
  const compiler = join(modules, '@zigc', target, 'bin', platform === 'win32' ? 'zig.exe' : 'zig');
  if (!existsSync(compiler)) {
    throw new Error(
      `The ${target} app has no compiler. Run "npm ci" and "npm run dist" on a ${target} machine.`,
    );
  }
  const terminal = [join('prebuilds', target), join('build', 'Release')]
    .map((folder) => join(modules, 'node-pty', folder))
    .find((folder) => existsSync(join(folder, 'pty.node')));
  if (!terminal)
    throw new Error(`The ${target} app has no node-pty. Install a C++ compiler and run "npm ci".`);
  // node-pty publishes its macOS helper without the right to run.
  if (platform === 'darwin') chmodSync(join(terminal, 'spawn-helper'), 0o755);
}
