import type { Site } from '../../../../equations/equation.js';
import type { Discretisation } from '../discretisation.js';

/** What follows from the image in a wall, which is linear. The twins are in shaders/schemes/semi-discrete/polygons/walls.wgsl.ts. */
export class Walls {
  private readonly image: Float64Array;

  constructor(
    private readonly tables: Discretisation,
    private readonly now: Site,
  ) {
    this.image = new Float64Array(tables.problem.equation.size);
  }

  /** Keeps the part of a vector that changes sign in the image. Of a flux, that is what acts on the wall. */
  oddPartAt(vector: Float64Array, j: number, site: number, nx: number, ny: number): void {
    const { image } = this;
    for (let k = 0; k < image.length; k++) image[k] = vector[j + k];
    this.tables.boundary.outerState(image, 0, site, this.now.t, nx, ny);
    for (let k = 0; k < image.length; k++) vector[j + k] = 0.5 * (vector[j + k] - image[k]);
  }

  keepsNormalField(site: number, nx: number, ny: number): boolean {
    const { divergence } = this.tables.problem.equation;
    if (!divergence) return false;
    const { image } = this;
    image.fill(0).set([nx, ny], divergence.component);
    this.tables.boundary.outerState(image, 0, site, this.now.t, nx, ny);
    return image[divergence.component] * nx + image[divergence.component + 1] * ny > 0;
  }
}
