import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { InputError, RunError } from '../../src/errors.js';

const commands = import.meta.glob<{ register(program: Command): void }>('./commands/*.ts', { eager: true });

const program = new Command('activeflux')
  .description('Active Flux solver for hyperbolic equations, on WebGPU and in f64')
  .version(version)
  .showSuggestionAfterError()
  .exitOverride();
for (const command of Object.values(commands)) command.register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError || error instanceof RunError) {
    console.error(`error: ${error.message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else throw error;
}

// Dawn would keep the process alive. Waiting for the pipes first keeps long output whole.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
process.exit();
