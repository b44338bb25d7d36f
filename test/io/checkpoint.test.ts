import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { checkCase, InputError, Simulation } from '../../src/index.js';
import { toBlob } from '../../src/io/bytes.js';
import { blobSource, Checkpoint, writeCheckpoint } from '../../src/io/checkpoint/checkpoint.js';
import { cellTable } from '../../src/run/solve.js';
import { TUBE } from '../cli/support.js';
import { caseOf } from '../support.js';

const open = (bytes) => Checkpoint.open(blobSource(new Blob([bytes]), 'saved.afc'));

describe('a checkpoint', () => {
  let simulation, bytes;
  beforeAll(async () => {
    simulation = await Simulation.create(
      caseOf(TUBE, { 'initial.rho': 'x < 0.5 ? 1e-24 : 2e-25', 'initial.p': 1e-24 }),
    );
    await simulation.advance(undefined, { steps: 3 });
    bytes = Buffer.from(await (await toBlob(writeCheckpoint(simulation))).arrayBuffer());
  });

  it('opens by itself', async () => {
    const checkpoint = await open(bytes);
    const restored = await Simulation.create(checkCase(checkpoint.source));
    await checkpoint.restore(restored);
    expect(await restored.summary()).toEqual(await simulation.summary());
    expect(await cellTable(restored)).toEqual(await cellTable(simulation));
  });

  it('is laid out as docs/outputs.md says', () => {
    expect([bytes.toString('latin1', 0, 8), bytes.readUint32LE(8)]).toEqual(['AFCHECK\n', 1]);
    const kinds = [];
    let [at, checksum] = [12, crc32(bytes.subarray(0, 12))];
    while (at < bytes.length) {
      const [labelSize, dataSize] = [bytes.readUint32LE(at), bytes.readUint32LE(at + 4)];
      const end = at + 8 + labelSize + dataSize;
      kinds.push(JSON.parse(bytes.toString('utf8', at + 8, at + 8 + labelSize)).kind);
      checksum = crc32(bytes.subarray(at, end), checksum);
      expect(bytes.readUint32LE(end)).toBe(checksum);
      at = end + 4;
    }
    expect(kinds.join(' ')).toMatch(/^header( record)+ end$/);
  });

  it('of a later format asks for a later release', async () => {
    await expect(open(Uint8Array.from(bytes).with(8, 2))).rejects.toThrow(/format 2.*newer activeflux/);
  });

  it('is refused by name after any change, cut, gap or addition', async () => {
    const place = fc.integer({ min: 0, max: bytes.length - 1 });
    const harmed = fc.oneof(
      fc
        .tuple(place, fc.integer({ min: 1, max: 255 }))
        .map(([at, bits]) => Uint8Array.from(bytes).with(at, bytes[at] ^ bits)),
      place.map((at) => bytes.subarray(0, at)),
      fc
        .tuple(place, fc.integer({ min: 1, max: 500 }))
        .map(([at, gap]) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + gap)])),
      fc.uint8Array({ minLength: 1 }).map((extra) => Buffer.concat([bytes, extra])),
      fc.uint8Array(),
    );
    const isRefused = (file) =>
      open(file).then(
        () => false,
        (error) => error instanceof InputError && error.file === 'saved.afc',
      );
    await fc.assert(fc.asyncProperty(harmed, isRefused), { seed: 6, numRuns: 600 });
  });
});
