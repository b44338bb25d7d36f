import { spawnSync } from 'node:child_process';
import {
  closeSync,
  existsSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { RunError } from '../../src/errors.js';
import STATISTICS_PROGRAM from './isa-stats.c?raw';
// oxlint-disable-next-line import/default -- Vite gives the file's text.
import PRINTING_PROGRAM from './print-spirv.js?raw';

// Mesa's RADV compiles for an AMD card that is not there. Dawn crashes on such a card, so it only makes the SPIR-V, on
// lavapipe, and a small C program hands that to RADV.

const DRIVERS = '/usr/share/vulkan/icd.d';

/** What AMD's compiler makes of a kernel. Instructions are counted once each, whether they run never or many times. */
export interface KernelCost {
  /** Vector registers per thread, and those that did not fit. */
  readonly registers: number;
  readonly spilled: number;
  /** Bytes of private memory per group of threads, for spills and for arrays with a varying index. */
  readonly scratch: number;
  readonly workgroupMemory: number;
  readonly groupsPerSimd: number;
  readonly arithmetic: number;
  readonly memoryInstructions: number;
  readonly workgroupSize: number;
}

const manifestOf = (driver: string): string | undefined =>
  (existsSync(DRIVERS) ? readdirSync(DRIVERS) : [])
    .filter((name) => name.startsWith(`${driver}_icd`) && !name.includes('i686'))
    .map((name) => join(DRIVERS, name))[0];

function onDriver(driver: string): NodeJS.ProcessEnv {
  const manifest = manifestOf(driver);
  return { XDG_RUNTIME_DIR: tmpdir(), ...process.env, VK_DRIVER_FILES: manifest, VK_ICD_FILENAMES: manifest };
}

/** What this machine lacks for `compileFor`, if anything. */
export function radvObjection(): string | undefined {
  const runs = (command: string, words: string[], input = ''): boolean =>
    spawnSync(command, words, { input }).status === 0;
  if (!manifestOf('radeon') || !manifestOf('lvp'))
    return "it needs Mesa's drivers RADV and lavapipe, on Linux (in Debian, mesa-vulkan-drivers)";
  if (!runs('spirv-as', ['--version'])) return 'it needs spirv-as (in Debian, spirv-tools)';
  if (!runs('cc', ['-E', '-o', '/dev/null', '-'], '#include <vulkan/vulkan.h>'))
    return "it needs a C compiler and Vulkan's headers (in Debian, gcc and libvulkan-dev)";
  return undefined;
}

/** Runs a program in a folder and returns what it prints. A pipe would lose the end of that when Node exits. */
function outputOf(folder: string, [command, ...words]: readonly string[], env = process.env): string {
  const file = openSync(join(folder, 'output'), 'w');
  const { status, stderr } = spawnSync(command, words, {
    cwd: folder,
    env,
    stdio: ['ignore', file, 'pipe'],
    maxBuffer: 2 ** 28,
  });
  closeSync(file);
  if (status !== 0)
    throw new RunError(`${command} has failed: ${`${stderr}`.trim().slice(-500) || 'no reason is given'}`);
  return readFileSync(join(folder, 'output'), 'utf8');
}

function toSpirvText(folder: string, shaders: readonly string[]): string[] {
  writeFileSync(join(folder, 'print.mjs'), PRINTING_PROGRAM);
  writeFileSync(join(folder, 'shaders.json'), JSON.stringify(shaders));
  const dawn = pathToFileURL(createRequire(import.meta.url).resolve('webgpu')).href;
  const printed = outputOf(folder, [process.execPath, 'print.mjs', dawn, 'shaders.json'], onDriver('lvp'));
  const modules = printed.split('; SPIR-V\n').slice(1);
  if (modules.length !== shaders.length)
    throw new RunError(`Dawn has printed ${modules.length} of ${shaders.length} kernels. It needs Mesa 25 or later.`);
  // Older assemblers do not know this hint, which concerns subgroup operations only.
  return modules.map((text) =>
    `${text.slice(0, text.lastIndexOf('OpFunctionEnd'))}OpFunctionEnd\n`.replace(
      /^.*(MaximallyReconverges|maximal_reconvergence).*\n/gm,
      '',
    ),
  );
}

/** Compiles WGSL compute shaders for one of RADV's families of cards, such as navi21. */
export function compileFor(family: string, shaders: readonly string[]): KernelCost[] {
  if (shaders.length === 0) return [];
  const folder = mkdtempSync(join(tmpdir(), 'activeflux-'));
  try {
    const modules = toSpirvText(folder, shaders);
    const files = modules.map((text, k) => {
      writeFileSync(join(folder, 'kernel.txt'), text);
      outputOf(folder, ['spirv-as', '--target-env', 'vulkan1.2', '-o', `${k}.spv`, 'kernel.txt']);
      return `${k}.spv`;
    });
    writeFileSync(join(folder, 'isa-stats.c'), STATISTICS_PROGRAM);
    outputOf(folder, ['cc', 'isa-stats.c', '-o', 'isa-stats', '-lvulkan']);
    const lines = outputOf(folder, ['./isa-stats', ...files], { ...onDriver('radeon'), RADV_FORCE_FAMILY: family });
    return lines
      .trim()
      .split('\n')
      .map((line, k) => {
        const found = JSON.parse(line) as Record<string, number>;
        const [, x, y, z] = /LocalSize (\d+) (\d+) (\d+)/.exec(modules[k])!.map(Number);
        return {
          registers: found.VGPRs,
          spilled: found['Spilled VGPRs'],
          scratch: found['Scratch size'],
          workgroupMemory: found['LDS size'],
          groupsPerSimd: found['Subgroups per SIMD'],
          arithmetic: found.VALU,
          memoryInstructions: found.VMEM,
          workgroupSize: x * y * z,
        };
      });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
