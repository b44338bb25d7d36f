import { component, makeState, stateStride, stateTypeName } from './state.wgsl.js';
import { unroll } from '../template.js';

const SIGNATURE = /fn (\w+)\(([^)]*)\) -> (\w+)/g;
const capitalised = (name: string): string => name[0].toUpperCase() + name.slice(1);

/**
 * The functions of an equation for a state with more components at its end. With the `part` "fluid", they are renamed as
 * in `fluidFlux`, and take a `FluidState`. `fluidOf(state)` and `withFluid(state, fluid)` lead between the two states.
 * Each function that `own` does not define again looks at the part alone, and keeps the rest of its first argument.
 */
export function widened(inner: { size: number; wgsl?: string }, size: number, part: string, own: string): string {
  const type = `${capitalised(part)}State`;
  const signatures = [...inner.wgsl!.matchAll(SIGNATURE)].filter(([whole]) => /\bState\b/.test(whole));
  const calls = new RegExp(String.raw`\b(${signatures.map(([, name]) => name).join('|')})\(`, 'g');
  const renamed = inner.wgsl!.replace(/\bState\b/g, type).replace(calls, (call) => part + capitalised(call));
  const passedOn = signatures
    .filter(([, name]) => !own.includes(`fn ${name}(`))
    .map(([whole, name, list, result]) => {
      const parameters = list.split(',').map((parameter) => parameter.split(':').map((word) => word.trim()));
      const values = parameters.map(([value, kind]) => (kind === 'State' ? `${part}Of(${value})` : value));
      const call = `${part}${capitalised(name)}(${values.join(', ')})`;
      const rest = parameters.find(([, kind]) => kind === 'State')?.[0] ?? 'State()';
      return `${whole} { return ${result === 'State' ? `with${capitalised(part)}(${rest}, ${call})` : call}; }`;
    });
  const narrow = unroll(stateStride(inner.size), (k) => (k < inner.size ? component(size, 'state', k) : '0f'), ', ');
  const wide = Array.from({ length: size }, (_, k) =>
    k < inner.size ? component(inner.size, part, k) : component(size, 'state', k),
  );
  return `
alias ${type} = ${stateTypeName(inner.size)};
${renamed}
fn ${part}Of(state: State) -> ${type} { return ${type}(${narrow}); }
fn with${capitalised(part)}(state: State, ${part}: ${type}) -> State { return ${makeState(wide)}; }
${passedOn.join('\n')}
${own}`;
}
