import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError, RunError } from '../../src/errors.js';
import { findLaunch } from '../../src/node/team/launcher.js';
import { Interruption } from './interruption.js';

const commands = import.meta.glob<{ register(program: Command): void }>('./commands/*.ts', { eager: true });

/** Runs one command, and leaves its status in `process.exitCode`. */
export async function runCommandLine(words: readonly string[]): Promise<void> {
  const program = new Command('activeflux')
    .description('Active Flux solver for hyperbolic equations, on WebGPU and in f64')
    .version(version)
    .showSuggestionAfterError()
    .exitOverride();
  // What is wrong with the command is so on every rank. The others end quietly, or the launcher would kill the first early.
  const isFollower = words.includes('--mpi') && (findLaunch()?.rank ?? 0) > 0;
  if (isFollower) program.configureOutput({ writeOut() {}, writeErr() {} });
  for (const command of Object.values(commands)) command.register(program);
  try {
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    if (isFollower && (error instanceof CommanderError || error instanceof InputError)) return;
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else if (error instanceof Interruption) {
      console.error(error.message);
      process.exitCode = error.exitCode;
    } else if (error instanceof InputError || error instanceof RunError) {
      console.error(`error: ${error.message}`);
      process.exitCode = error instanceof InputError ? 2 : 1;
    } else throw error;
  }
}
