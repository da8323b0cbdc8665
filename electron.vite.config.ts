// Builds `out/`. All but Yosys and serialport is bundled as CommonJS, so that it loads on Node 18 and from an archive.
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { ENTRY_POINTS } from './src/main/engine/system/locations.ts';

const programs = { desktop: 'desktop/main.ts', cli: 'cli/main.ts', library: 'library.ts', ...ENTRY_POINTS };

// Chunks sit beside the entries, so that every bundle is equally deep in the package.
const output = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'chunk-[name].cjs' } as const;

export default defineConfig({
  main: {
    // jsonc-parser's `main` is a UMD file whose imports no bundler can follow.
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    build: {
      target: 'node18',
      externalizeDeps: false,
      rolldownOptions: {
        input: Object.fromEntries(
          Object.entries(programs).map(([name, source]) => [name, `src/main/${source}`]),
        ),
        // `ws` tries the last two, which are optional native addons.
        external: [/^@yowasp\//, 'serialport', 'bufferutil', 'utf-8-validate'],
        output,
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      externalizeDeps: false,
      rolldownOptions: { input: { preload: 'src/preload/preload.ts' }, output },
    },
  },
  renderer: {
    plugins: [react()],
    build: {
      target: 'chrome114',
      outDir: process.env.OVERSCOPE_RENDERER_DIR ?? 'out/renderer',
      minify: true,
      // The page is never fetched from further away than this machine.
      chunkSizeWarningLimit: 4096,
    },
  },
});
