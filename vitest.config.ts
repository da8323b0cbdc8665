// `unit` mirrors src/. `e2e` drives the built app, one window at a time.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Loading Yosys, or compiling a reference with Verilator, takes a while on a small machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.{ts,tsx}'], exclude: ['test/e2e/**'] },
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
