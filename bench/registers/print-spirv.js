// node print-spirv.js DAWN SHADERS: Dawn prints the SPIR-V of each shader in a JSON list, from its native code.
import { readFileSync } from 'node:fs';

const { create } = await import(process.argv[2]);
globalThis.host = create(['enable-dawn-features=dump_shaders']);
const adapter = await globalThis.host.requestAdapter();
const requiredLimits = {};
for (const name in adapter.limits)
  if (typeof adapter.limits[name] === 'number') requiredLimits[name] = adapter.limits[name];
const device = await adapter.requestDevice({ requiredLimits, requiredFeatures: [...adapter.features] });
for (const code of JSON.parse(readFileSync(process.argv[3], 'utf8'))) {
  device.createComputePipeline({ layout: 'auto', compute: { module: device.createShaderModule({ code }) } });
}
process.exit(0);
