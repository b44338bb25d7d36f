import { schemesFor } from '../../../src/case/scheme.js';
import { boundingBox, scaleMesh } from '../../../src/mesh/geometry.js';
import { fieldsOf } from '../../../src/run/fields.js';
import { gpuObjection, type Simulation } from '../../../src/run/simulation.js';
import { resolutionOf } from './cases.js';
import type { RunInfo } from './messages.js';

export function describeRun({ checked, solver }: Simulation): RunInfo {
  const { description, problem, source, warnings } = checked;
  const { type, order, limiter } = description.scheme;
  const { field, logarithmic, range, colours } = description.output;
  const rows = schemesFor(problem);
  const choices = rows.flatMap((row) => row.orders.map((each) => ({ type: row.type, order: each })));
  const alike = rows.filter((row) => row.type === type && row.orders.includes(order));
  const isLine = problem.mesh.kind === 'line';
  return {
    title: description.title ?? source.name,
    description: description.description,
    reference: description.reference,
    equation: problem.equation.type,
    mesh: problem.mesh.kind,
    domain: boundingBox(scaleMesh(problem.mesh, problem.units.length)),
    resolution: resolutionOf(checked),
    end: description.time.end,
    backend: solver.backend,
    adapter: solver.adapter,
    objection: gpuObjection(checked),
    hasExact: problem.exact !== undefined,
    variables: problem.equation.primitives,
    boundaries: [...problem.boundaries.keys()],
    fields: fieldsOf(problem)
      .filter(({ name }) => !isLine || problem.equation.primitives.includes(name))
      .map(({ name, label }) => ({ name, label })),
    usualView: { field, logarithmic, range, colours },
    scheme: { type, order, limiter },
    schemes: [...new Map(choices.map((choice) => [`${choice.type} ${choice.order}`, choice])).values()].toSorted(
      (a, b) => a.type.localeCompare(b.type) || a.order - b.order,
    ),
    limiters: [...new Set(alike.flatMap((row) => row.limiters))],
    warnings,
  };
}
