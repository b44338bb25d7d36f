import { cellStageKernel, constantCellValue, ghostNote } from '../../../shaders/schemes/cell-centred/cells.wgsl.js';
import { GHOST_WORDS } from '../../storage/grid/ghosts.js';
import { ENTRY, type GridShaders } from '../method-of-lines/gpu.js';
import type { CellCentred } from './discretisation.js';

/** A scheme with one state per cell in WGSL. `slope` defines `cellSlope`, and `rate` defines `rateOf`. */
export function cellCentredShaders(scheme: CellCentred, { rate, slope }: { rate: string; slope: string }): GridShaders {
  return {
    rate,
    stage: cellStageKernel(ENTRY, scheme, slope),
    bindings: { bed: ['read', 'array<f32>'], beyond: ['read', 'array<u32>'] },
    note: {
      wgsl: ghostNote(!!scheme.bed),
      bindings: {
        bed: ['read_write', 'array<f32>'],
        beyond: ['read_write', 'array<u32>'],
        givenBed: ['read', 'array<f32>'],
      },
    },
    cellValue: constantCellValue,
    contents(strip, ghosts = new Int32Array()) {
      const beyond = scheme.layout.periodic.includes(false) ? 4 * strip.slots : 0;
      if (!scheme.bed) return { beyond, bed: 0, givenBed: 0 };
      const bed = new Float32Array(scheme.bedOf(strip));
      const givenBed = new Float32Array(ghosts.length / GHOST_WORDS).map((_, k) => bed[ghosts[k * GHOST_WORDS]]);
      return { beyond, bed, givenBed };
    },
  };
}
