/** A compiled shader, with the label of the first kernel that asked for it. */
export interface Pipeline {
  readonly label: string;
  readonly code: string;
  readonly layout: GPUBindGroupLayout;
  readonly pipeline: GPUComputePipeline;
}

/** Enough for some ten cases with their views. */
const MOST_KEPT = 128;

/** The pipelines of a device by their code, so that a case that is run again, or with other coefficients, compiles nothing. */
export class Pipelines {
  /** How many it has had compiled. */
  compilations = 0;
  /** The one that was asked for last comes last. */
  private readonly kept = new Map<string, Promise<Pipeline>>();

  get(code: string, compile: () => Promise<Pipeline>): Promise<Pipeline> {
    const { kept } = this;
    let pipeline = kept.get(code);
    if (!pipeline) {
      this.compilations++;
      pipeline = compile();
      pipeline.catch(() => kept.delete(code));
    }
    kept.delete(code);
    kept.set(code, pipeline);
    if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value!);
    return pipeline;
  }

  all(): Promise<Pipeline[]> {
    return Promise.all(this.kept.values());
  }
}
