/** Keeps a recurring side job of the solver, such as drawing, within a share of the time. */
export class Ration {
  private cost = Infinity;
  private nextTurn = 0;

  constructor(private readonly share: number) {}

  get isDue(): boolean {
    return performance.now() >= this.nextTurn;
  }

  async spend<T>(job: () => Promise<T>): Promise<T> {
    const began = performance.now();
    const result = await job();
    const [before, now] = [this.cost, performance.now()];
    this.cost = now - began;
    // A turn that compiled a shader says little about the next, so one slow turn alone delays nothing.
    this.nextTurn = now + (before === Infinity ? 0 : Math.min(this.cost, 2 * before)) * (1 / this.share - 1);
    return result;
  }
}
