export { findGpu, openGpu } from './dawn.js';
export { loadCase } from './load-case.js';
