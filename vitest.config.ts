// `unit` mirrors src/. `e2e` drives the built app, one window at a time.
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Loading Yosys, or compiling a reference with Verilator, takes a while on a small machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Keeps test designs out of the user's own cache.
    env: { OVERSCOPE_CACHE: resolve('node_modules/.cache/overscope') },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/e2e/**'],
          maxWorkers: '100%',
        },
      },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['test/e2e/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});
