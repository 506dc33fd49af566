import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';

const root = import.meta.dirname;

const workers = readdirSync(join(root, 'main'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.worker.ts'))
  .map((file) => [basename(file, '.ts'), join(root, 'main', file)]);

// scripts/licenses.js reads these lists.
const license = { fileName: 'licenses.json' };

// electron-vite declares `require` and `__dirname` in any chunk that mentions them, which breaks a library
// that declares its own. The bundler supplies `require` by itself, and `define` supplies the rest.
const withoutCommonJsShim = {
  name: 'without-commonjs-shim',
  configResolved({ plugins }: { plugins: readonly Plugin[] }): void {
    delete plugins.find(({ name }) => name === 'vite:esm-shim')?.renderChunk;
  },
};

export default defineConfig({
  main: {
    plugins: [withoutCommonJsShim],
    define: { __filename: 'import.meta.filename', __dirname: 'import.meta.dirname' },
    build: {
      // Libraries are bundled, so the installed app needs only the compiler and node-pty beside it.
      externalizeDeps: false,
      // The command line runs this same bundle on plain Node.
      target: 'node20',
      license,
      rolldownOptions: {
        external: ['node-pty', 'bufferutil', 'utf-8-validate'],
        input: {
          electron: join(root, 'main/electron/index.ts'),
          cli: join(root, 'main/cli/index.ts'),
          ...Object.fromEntries(workers),
        },
      },
    },
  },
  preload: {
    build: {
      externalizeDeps: false,
      rolldownOptions: {
        input: join(root, 'main/electron/preload.ts'),
        // A sandboxed preload script cannot be an ES module.
        output: { format: 'cjs', entryFileNames: 'preload.cjs' },
      },
    },
  },
  renderer: {
    root: join(root, 'renderer'),
    plugins: [react()],
    build: {
      minify: true,
      license,
      // The content security policy allows no data: fonts.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 4000,
      rolldownOptions: { input: join(root, 'renderer/index.html') },
    },
  },
});
