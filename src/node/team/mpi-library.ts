import { InputError } from '../../errors.js';
import type { Flavour } from './launcher.js';

/** The little of koffi that is used here. It is optional, so its own types may be absent. */
interface Koffi {
  load(path: string, options: { global: boolean }): Library;
}

interface Library {
  func(name: string, result: string, parameters: readonly string[]): (...values: unknown[]) => number;
  symbol(name: string, type: string): unknown;
}

const FILES: Readonly<Record<Flavour, readonly string[]>> = {
  'Open MPI': ['libmpi.so.40', 'libmpi.40.dylib'],
  MPICH: ['libmpich.so.12', 'libmpi.so.12', 'libmpi_cray.so.12', 'libmpi.12.dylib'],
};

/** The calls, with `handle` for what is a pointer in Open MPI and a number in MPICH. */
const SIGNATURES = {
  Init_thread: ['void *', 'void *', 'int', 'int *'],
  Finalize: [],
  Abort: ['handle', 'int'],
  Comm_rank: ['handle', 'int *'],
  Comm_size: ['handle', 'int *'],
  Isend: ['void *', 'int', 'handle', 'int', 'int', 'handle', 'void *'],
  Test: ['void *', 'int *', 'void *'],
  Iprobe: ['int', 'int', 'handle', 'int *', 'void *'],
  Get_count: ['void *', 'handle', 'int *'],
  Recv: ['void *', 'int', 'handle', 'int', 'int', 'handle', 'void *'],
} as const;

/** The calls without their `MPI_`, and the handles of MPI_COMM_WORLD and MPI_BYTE. A call that fails ends the job. */
export type Mpi = Record<keyof typeof SIGNATURES, (...values: unknown[]) => number> & { world: unknown; byte: unknown };

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function bind(library: Library): Mpi {
  const world = attempt(() => library.symbol('ompi_mpi_comm_world', 'void *'));
  const handle = world ? 'void *' : 'int';
  const calls = Object.entries(SIGNATURES).map(([name, types]) => [
    name,
    library.func(
      `MPI_${name}`,
      'int',
      types.map((type) => (type === 'handle' ? handle : type)),
    ),
  ]);
  const handles = world
    ? { world, byte: library.symbol('ompi_mpi_byte', 'void *') }
    : { world: 0x44000000, byte: 0x4c00010d };
  return { ...Object.fromEntries(calls), ...handles };
}

/** Loads the system's MPI: the file that ACTIVEFLUX_MPI names, or else that of the launcher's family. */
export async function loadMpi(flavour?: Flavour): Promise<Mpi> {
  const name = 'koffi';
  const koffi = await import(/* @vite-ignore */ name).then(
    (module: { default: Koffi }) => module.default,
    () => undefined,
  );
  if (!koffi)
    throw new InputError('--mpi needs the optional package koffi, which is not installed. Run `npm install koffi`.');
  // UCX would try out its hooks by moving the end of the heap, while Node's other threads allocate there.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const given = process.env.ACTIVEFLUX_MPI;
  const files = given ? [given] : flavour ? FILES[flavour] : Object.values(FILES).flat();
  for (const file of files) {
    const mpi = attempt(() => bind(koffi.load(file, { global: true })));
    if (mpi) return mpi;
  }
  throw new InputError(
    `--mpi found no MPI library. It tried ${files.join(', ')}. ` +
      "Load your cluster's MPI module, or set ACTIVEFLUX_MPI to the library's path.",
  );
}
