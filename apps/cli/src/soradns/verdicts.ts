import type { ResolverVerdict } from '@iroha-ts/soradns';
import { CliError } from '../terminal/cli-error.js';
import { oneLine, table } from '../terminal/output.js';

export function verdictLines(verdicts: readonly ResolverVerdict[]): string[] {
  return table(
    verdicts.map(({ resolver_id, status, reason, attestation }) => [
      resolver_id,
      status,
      oneLine(reason ?? attestation?.fqdn ?? ''),
    ]),
  );
}

export function verdictJson({ resolver_id, status, reason, attestation }: ResolverVerdict): object {
  return { resolver_id, status, reason, fqdn: attestation?.fqdn ?? null };
}

/** `source` names the file or the resolver in the complaint. */
export function requireTrusted(source: string, { status, reason }: ResolverVerdict): void {
  if (status === 'trusted') return;
  throw new CliError('bad_file', `${source} is refused (${status}): ${reason}`);
}
