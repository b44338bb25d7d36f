import { defineConfig } from 'vite';

/** A static site that works under any path. */
export default defineConfig({
  base: './',
  logLevel: 'warn',
  worker: { format: 'es' },
  server: { host: '127.0.0.1' },
  build: { outDir: '../../dist/web', emptyOutDir: true, target: 'es2023', chunkSizeWarningLimit: 4000 },
});
