import { config } from 'zod';

// Zod would try `new Function`, which the page forbids and Firefox reports as an error. Import this before any schema.
config({ jitless: true });
