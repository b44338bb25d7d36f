import { defineConfig } from 'vite';

export default defineConfig({
  build: {
    outDir: '../../dist/headless',
    emptyOutDir: true,
    target: 'es2023',
    chunkSizeWarningLimit: 4000,
    rollupOptions: { input: 'main.ts', output: { entryFileNames: 'main.js' } },
  },
  logLevel: 'warn',
});
