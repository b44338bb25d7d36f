import type { Interval } from '../../mesh/mesh.js';
import { MOST_VALUES, refuse } from '../dataset.js';
import type { Cells } from '../raster.js';
import { isMarked } from './ascii-grid.js';
import { blocksIn, isCheckpoint } from './checkpoint-blocks.js';
import { decodeTiff, type TiffImage } from './tiff-image.js';

/** GeoTIFF 1.1 (OGC 19-008r4). The library that decodes it is large and asynchronous, and a case is checked in one go. */

const [PIXEL_IS_POINT, GEOGRAPHIC] = [2, 2];

const decoded = new WeakMap<Uint8Array, TiffImage>();
let decodeAtOnce: ((bytes: Uint8Array) => TiffImage) | undefined;

export const isTiff = (bytes: Uint8Array): boolean =>
  /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4)));

/** For a host that can wait for the library, as Node can. */
export function useTiffDecoder(decode: (bytes: Uint8Array) => TiffImage): void {
  decodeAtOnce = decode;
}

function filesIn(checkpoint: Uint8Array): Uint8Array[] {
  try {
    return blocksIn(checkpoint).flatMap(({ label, data }) => (label.kind === 'file' ? [data] : []));
  } catch {
    // The check of the case says what is wrong with it.
    return [];
  }
}

/**
 * Decodes the GeoTIFFs among some files, so that a case whose `readFile` returns these same arrays can be checked. With
 * `activeflux/node` loaded there is no need for it.
 */
export async function preloadData(files: Iterable<Uint8Array>): Promise<void> {
  for (const bytes of files) {
    if (isCheckpoint(bytes)) await preloadData(filesIn(bytes));
    if (isTiff(bytes) && !decoded.has(bytes))
      decoded.set(bytes, await decodeTiff(await import('geotiff'), bytes, MOST_VALUES));
  }
}

/** By axis, the place of the first pixel's outer corner and the step to the next pixel. */
function placement(image: Exclude<TiffImage, { failure: string }>): number[][] | undefined {
  const { tiePoints: tie, pixelScale: scale, transformation: matrix, geoKeys } = image;
  const shift = geoKeys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  const axis = (pixel: number, place: number, step: number): number[] => [place - (pixel + shift) * step, step];
  if (tie && scale) return [axis(tie[0], tie[3], scale[0]), axis(tie[1], tie[4], -scale[1])];
  if (tie || matrix?.[1] || matrix?.[4]) refuse('its pixels do not lie along x and y. Resample it, as gdalwarp does.');
  return matrix && [axis(0, matrix[3], matrix[0]), axis(0, matrix[7], matrix[5])];
}

/** A TIFF that does not say where it lies has no extent, and its first row is the top one. */
export function readGeoTiff(bytes: Uint8Array, band: number | undefined, warn: (message: string) => void): Cells {
  const image =
    decoded.get(bytes) ??
    decodeAtOnce?.(bytes) ??
    refuse('a GeoTIFF must be decoded first: await preloadData([bytes]).');
  decoded.set(bytes, image);
  if ('failure' in image)
    refuse(`this TIFF cannot be read: ${image.failure}. gdal_translate can crop it, or write it anew.`);
  const { cells, bands, noData, geoKeys } = image;
  if ((band ?? bands.length) > (band ? bands.length : 1))
    refuse(`it has ${bands.length === 1 ? 'one band' : `${bands.length} bands`}. Choose one as band, counting from 1.`);
  if (geoKeys.GTModelTypeGeoKey === GEOGRAPHIC)
    warn('its x and y are degrees of longitude and latitude, and are taken as lengths. Project it, as gdalwarp does.');
  const axes = placement(image);
  if (axes?.some(([first, step]) => !Number.isFinite(first + step) || step === 0)) refuse('its pixels have no size.');
  const [x, y] = (axes ?? []).map(([first, step], k): Interval => {
    const last = first + cells[k] * step;
    return [Math.min(first, last), Math.max(first, last)];
  });
  const [nx, ny] = cells;
  const [isWestward, isSouthward] = axes ? axes.map(([, step]) => step < 0) : [false, true];
  const { values: stored, scale, offset } = bands[(band ?? 1) - 1];
  const mark = stored instanceof Float32Array ? Math.fround(noData ?? NaN) : (noData ?? NaN);
  const values = new Float64Array(nx * ny).map((_, cell) => {
    const [i, j] = [cell % nx, Math.floor(cell / nx)];
    const value = Number(stored[(isSouthward ? ny - 1 - j : j) * nx + (isWestward ? nx - 1 - i : i)]);
    return isMarked(value, mark) ? NaN : value * scale + offset;
  });
  return { cells, values, x, y };
}
