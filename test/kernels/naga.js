// Runs in Deno. It reads a JSON list of WGSL texts, and prints what naga says of each: null, or its error.
const { Deno } = globalThis;
const adapter = await navigator.gpu.requestAdapter();
if (!adapter) throw new Error('Deno finds no WebGPU adapter.');
const device = await adapter.requestDevice();
const verdicts = [];
for (const code of JSON.parse(await Deno.readTextFile(Deno.args[0]))) {
  device.pushErrorScope('validation');
  device.createShaderModule({ code });
  verdicts.push((await device.popErrorScope())?.message ?? null);
}
console.log(JSON.stringify(verdicts));
