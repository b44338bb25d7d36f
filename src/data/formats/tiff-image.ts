import type * as GeoTiff from 'geotiff';

/** The first image of a TIFF file with the tags that place it, as plain data; or why it cannot be read. */
export type TiffImage =
  | { readonly failure: string }
  | {
      readonly cells: readonly [number, number];
      /** Row by row as they are stored, with GDAL's scale and offset for each. */
      readonly bands: readonly {
        readonly values: ArrayLike<number>;
        readonly scale: number;
        readonly offset: number;
      }[];
      readonly noData: number | null;
      readonly tiePoints?: readonly number[];
      readonly pixelScale?: readonly number[];
      readonly transformation?: readonly number[];
      readonly geoKeys: Readonly<Record<string, unknown>>;
    };

/** Node runs the text of this function in a thread, so it may use nothing but its arguments. */
export async function decodeTiff(library: typeof GeoTiff, bytes: Uint8Array, mostValues: number): Promise<TiffImage> {
  try {
    const image = await (await library.fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
    const directory = image.getFileDirectory();
    const tag = async (name: string): Promise<number[] | undefined> => {
      const value = directory.hasTag(name as never) ? await directory.loadValue(name as never) : undefined;
      return value === undefined ? undefined : typeof value === 'number' ? [value] : Array.from(value as never, Number);
    };
    const cells = [image.getWidth(), image.getHeight()] as const;
    const count = cells[0] * cells[1] * image.getSamplesPerPixel();
    if (count > mostValues || image.getTileWidth() * image.getTileHeight() > 2 * mostValues)
      return { failure: `it has ${count} values, and the limit is ${mostValues}` };
    // The library would take these three faults for data.
    const [offsets, sizes] = await Promise.all(
      ['Offsets', 'ByteCounts'].map((part) => tag((image.isTiled ? 'Tile' : 'Strip') + part)),
    );
    if (offsets!.some((offset, k) => offset + sizes![k] > bytes.length)) return { failure: 'it ends early' };
    if (!image.littleEndian && ((await tag('Predictor'))?.[0] ?? 1) > 1)
      return { failure: 'it is big-endian and has a predictor' };
    if (((await tag('Orientation'))?.[0] ?? 1) !== 1) return { failure: 'it is stored turned or mirrored' };
    const rasters = (await image.readRasters()) as unknown as ArrayLike<number>[];
    const bands = Array.from(rasters, async (values, band) => {
      const { SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(band)) ?? {};
      return { values, scale: Number(SCALE), offset: Number(OFFSET) };
    });
    return {
      cells,
      bands: await Promise.all(bands),
      noData: image.getGDALNoData(),
      tiePoints: await tag('ModelTiepoint'),
      pixelScale: await tag('ModelPixelScale'),
      transformation: await tag('ModelTransformation'),
      geoKeys: image.getGeoKeys() ?? {},
    };
  } catch (error) {
    return { failure: `it is damaged, or of a rare kind (${(error as Error).message ?? error})` };
  }
}
