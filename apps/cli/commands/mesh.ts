import type { Command } from 'commander';
import { boundingBox, cellCount } from '../../../src/mesh/geometry.js';
import { measureQuality } from '../../../src/mesh/quality.js';
import { readMesh, type MeshFile } from '../../../src/mesh/readers/read-mesh.js';
import { meshFileReader } from '../../../src/node/mesh-files.js';
import { notice } from '../options.js';
import { formatNumber, formatTable, printJson } from '../table.js';

function summarise({ mesh, ...file }: MeshFile) {
  return {
    ...file,
    kind: mesh.kind,
    nodes: mesh.nodes.length / 2,
    cells: cellCount(mesh),
    ...boundingBox(mesh),
    ...measureQuality(mesh),
    boundaries: Object.fromEntries(mesh.groups.map(({ name, edges }) => [name, edges.length / 2])),
  };
}

function report(file: MeshFile): string {
  const summary = summarise(file);
  const range = (ends: readonly number[]): string => ends.map(formatNumber).join(' to ');
  const facts = formatTable([
    ['format', summary.format],
    ['cells', `${summary.cells} ${summary.kind}, from ${summary.cellsInFile} cells in the file`],
    ['nodes', `${summary.nodes}, from ${summary.nodesInFile} in the file`],
    ['area', `${Number(summary.area.toPrecision(12))}`],
    ['x', range(summary.x)],
    ['y', range(summary.y)],
    ['edge length', range([summary.shortestEdge, summary.longestEdge])],
    [
      'worst quality',
      `${summary.worstQuality.toPrecision(3)} of 1, at (${summary.worstAt.map(formatNumber).join(', ')})`,
    ],
  ]);
  const groups = file.mesh.groups.map(({ name, aliases, edges }) => [name, edges.length / 2, aliases.join(', ')]);
  return `${facts}\n\n${formatTable([['boundary', 'edges', 'also called'], ...groups])}`;
}

export function register(program: Command): void {
  program
    .command('mesh')
    .description('report the counts, area, boundaries and worst cell of a mesh file')
    .argument('<file>', 'a mesh from Gmsh (.msh), SU2 (.su2) or Triangle (.node or .ele)')
    .option('--keep-quadrilaterals', 'do not split quadrilaterals, as with mesh.quadrilaterals: keep')
    .option('--dual', 'report the dual polygons, as with mesh.dual: true')
    .option('--json', 'print one JSON document')
    .action((path: string, options: { keepQuadrilaterals?: boolean; dual?: boolean; json?: boolean }) => {
      const quadrilaterals = options.keepQuadrilaterals ? 'keep' : 'split';
      const file = readMesh(path, meshFileReader(), { quadrilaterals, dual: options.dual });
      for (const text of file.notices) notice(`warning: ${text}`);
      if (options.json) printJson(summarise(file));
      else console.log(report(file));
    });
}
