import { problemOf } from './health.js';
import { LocalNetwork } from './local-network.js';
import { logOf } from './peer-processes.js';

export interface ProcessStatus {
  readonly name: string;
  readonly state: 'ready' | 'running' | 'stopped';
  readonly pid: number | null;
  /** Why a running process is not ready. */
  readonly problem: string | null;
  readonly ports: readonly number[];
  readonly log: string;
}

export interface NetworkStatus {
  readonly dir: string;
  readonly split: boolean;
  readonly processes: readonly ProcessStatus[];
}

export async function networkStatus(dir: string): Promise<NetworkStatus> {
  const network = LocalNetwork.open(dir);
  const describe = async (
    { name, ports, log }: Pick<ProcessStatus, 'name' | 'ports' | 'log'>,
    findProblem: () => Promise<string | undefined>,
  ): Promise<ProcessStatus> => {
    const pid = network.processes.find(name)?.pid ?? null;
    if (pid === null) return { name, state: 'stopped', pid, problem: null, ports, log };
    const problem = (await findProblem()) ?? null;
    return { name, state: problem === null ? 'ready' : 'running', pid, problem, ports, log };
  };
  const backends = network.backends.map((backend) =>
    describe({ name: backend.name, ports: [backend.port], log: backend.log }, async () =>
      (await backend.isServing()) ? undefined : 'not answering',
    ),
  );
  const peers = network.peers.map((member) =>
    describe({ ...member, log: logOf(network.dir, member) }, () => problemOf(member, 'readyz')),
  );
  const processes = await Promise.all([...backends, ...peers]);
  return { dir: network.dir, split: network.saved.split, processes };
}
