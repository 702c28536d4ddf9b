import { runIroha, stagesOf } from '../../apps/cli/src/iroha/in-process.fixture.js';
import { resolverProgram } from '../../apps/cli/src/soradns/resolver/program.js';

/** Runs a `soradns_resolver` command line as one user, in this process. */
export function runResolver(user, line) {
  const args = ['--config', user.config, '--output-format', 'json', ...stagesOf(line)[0]];
  return runIroha(args, '', resolverProgram());
}

export async function resolverOk(user, line) {
  const { code, stdout, stderr } = await runResolver(user, line);
  if (code !== 0) throw new Error(`${line}: ${stderr}`);
  return JSON.parse(stdout);
}
