import { checkCount, refuse } from '../dataset.js';
import type { Cells } from '../raster.js';

/** NumPy's format, as `numpy.lib.format` specifies its versions 1 to 3. The header is matched, and never run. */

export const NPY_MAGIC = '\x93NUMPY';
const MOST_HEADER_BYTES = 2 ** 16;

type Reader = (view: DataView, at: number, isLittle: boolean) => number;

function readHalf(view: DataView, at: number, isLittle: boolean): number {
  const bits = view.getUint16(at, isLittle);
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size = exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

const READERS: Readonly<Record<string, Reader>> = {
  b1: (view, at) => Number(view.getUint8(at) !== 0),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  f2: readHalf,
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
};

export const PICKLED =
  'it holds pickled Python objects, which are never loaded. Save numbers: numpy.save(file, a.astype(float)).';
const damaged = (how: string): never => refuse(`this .npy file is damaged: ${how}. Save it again.`);

/** An array of one dimension is a single row. */
export function readNpy(bytes: Uint8Array): Cells {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 12) damaged('it ends in its header');
  const version = bytes[6];
  if (version < 1 || version > 3) damaged(`it claims version ${version}, and there are 1 to 3`);
  const [first, length] = version === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const start = first + length;
  if (length > MOST_HEADER_BYTES || start > bytes.length) damaged('it ends in its header');
  const header = new TextDecoder().decode(bytes.subarray(first, start));
  const entry = (key: string, value: string): string =>
    new RegExp(`['"]${key}['"]\\s*:\\s*(${value})`).exec(header)?.[1] ?? damaged(`its header has no ${key}`);

  const type = entry('descr', `\\[|['"][^'"]*`).replace(/^['"]/, '');
  if (/['"]\|?O\d*['"]/.test(header)) refuse(PICKLED);
  const code = type.replace(/^[<>|=]/, '');
  if (!Object.hasOwn(READERS, code)) {
    const what = type === '[' ? 'records' : `the type ${type.slice(0, 20)}`;
    refuse(`it holds ${what}, not floats of up to 64 bits or integers. Save one array as a.astype(float).`);
  }
  const isFortran = entry('fortran_order', 'True|False') === 'True';
  const shape = (entry('shape', '\\([\\d\\sL,]*\\)').match(/\d+/g) ?? []).map(Number);
  const sides = shape.length > 2 ? shape.filter((side) => side !== 1) : shape;
  if (sides.length > 2 || sides.length === 0 || shape.includes(0))
    refuse(`its shape is (${shape.join(', ')}). Give one field, with a row for each y and a column for each x.`);
  const [nx, ny = 1] = sides.toReversed();
  checkCount(nx * ny);
  const width = Number(code[1]);
  if (bytes.length - start !== nx * ny * width)
    damaged(`its shape (${shape.join(', ')}) needs ${nx * ny * width} bytes, and it has ${bytes.length - start}`);

  const [read, isLittle] = [READERS[code], type[0] !== '>'];
  const values = new Float64Array(nx * ny);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++)
      values[j * nx + i] = read(view, start + width * (isFortran ? i * ny + j : j * nx + i), isLittle);
  }
  return { cells: [nx, ny], values };
}
