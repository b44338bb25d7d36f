/** A graphics card by its maker's figures. */
export interface Card {
  readonly name: string;
  readonly bytesPerSecond: number;
  /** Lanes times the boost clock: one instruction of one thread each. */
  readonly instructionsPerSecond: number;
}

/** By RADV's name for the chip. */
export const CARDS: Readonly<Record<string, Card>> = {
  navi21: { name: 'Radeon RX 6800', bytesPerSecond: 512e9, instructionsPerSecond: 3840 * 2.105e9 },
  navi31: { name: 'Radeon RX 7900 XTX', bytesPerSecond: 960e9, instructionsPerSecond: 6144 * 2.5e9 },
};

/** The roofline model: the seconds of a dispatch if only memory held it back, and if only arithmetic did. */
export function roofline(card: Card, bytes: number, instructions: number): { memory: number; arithmetic: number } {
  return { memory: bytes / card.bytesPerSecond, arithmetic: instructions / card.instructionsPerSecond };
}
