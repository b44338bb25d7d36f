/// <reference types="@webgpu/types" preserve="true" />
export type { RunSummary } from '../io/recorder.js';
export { findGpu, openGpu } from './dawn.js';
export { loadCase } from './load-case.js';
export { runCase, type RunOptions } from './run-case.js';
