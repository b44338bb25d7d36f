import type { Section } from './section.js';

const modules = import.meta.glob<{ section?: Section }>('./sections/*.ts', { eager: true });

export const SECTIONS: readonly Section[] = Object.values(modules).flatMap((module) => module.section ?? []);
