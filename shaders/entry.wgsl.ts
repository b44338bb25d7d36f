/** The head of an entry point for `linearWorkgroups`, up to the line that defines `thread: u32`. */
export function linearEntry(workgroupSize: number): string {
  return `@compute @workgroup_size(${workgroupSize})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let thread = invocation.y * workgroups.x * ${workgroupSize}u + invocation.x;`;
}
