export type Flavour = 'Open MPI' | 'MPICH';

/** What `mpirun` or `srun` has told this process through its environment. */
export interface Launch {
  readonly rank: number;
  readonly size: number;
  /** Its number among the ranks of its node. */
  readonly localRank: number;
  /** The family of MPI that speaks this launcher's protocol, if it shows. */
  readonly flavour?: Flavour;
}

const LAUNCHERS = [
  { names: ['OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_LOCAL_RANK'], flavour: 'Open MPI' },
  { names: ['PMI_RANK', 'PMI_SIZE', 'MPI_LOCALRANKID'], flavour: 'MPICH' },
  { names: ['SLURM_PROCID', 'SLURM_STEP_NUM_TASKS', 'SLURM_LOCALID'], flavour: undefined },
] as const;

/** Nothing, unless this process is one of several. */
export function findLaunch(environment: NodeJS.ProcessEnv = process.env): Launch | undefined {
  for (const { names, flavour } of LAUNCHERS) {
    const [rank, size, localRank] = names.map((name) => Number(environment[name]));
    if (!(rank >= 0 && size >= 1)) continue;
    return size > 1
      ? { rank, size, localRank: localRank || Number(environment.SLURM_LOCALID) || 0, flavour }
      : undefined;
  }
  return undefined;
}
