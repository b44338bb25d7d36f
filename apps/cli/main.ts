import { runCommandLine } from './program.js';

const streams = [process.stdout, process.stderr];
// A reader that leaves, as `head` or a closed terminal does, is no reason to stop a run.
for (const stream of streams) stream.on('error', () => undefined);

await runCommandLine(process.argv.slice(2));

// Dawn would keep the process alive. Waiting for the pipes first keeps long output whole.
await Promise.all(streams.map((stream) => new Promise((done) => stream.write('', done))));
process.exit();
