import { gridDiffusionChecks } from '../checks/diffusion-on-grids.js';
import { polygonDiffusionChecks } from '../checks/diffusion-on-polygons.js';
import { viscousFlowChecks } from '../checks/viscous-flows.js';
import type { Method } from '../method.js';

export const method: Method = {
  name: 'diffusion',
  paper: 'Viscosity, heat conduction, resistivity and no-slip walls, against exact solutions and published flows',
  checks: [...gridDiffusionChecks, ...viscousFlowChecks, ...polygonDiffusionChecks],
};
