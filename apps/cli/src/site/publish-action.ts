import { Client } from '@iroha-ts/client';
import type { GlobalOptions } from '../iroha/global-options.js';
import { clientConfigPath, readClientConfig } from '../ledger/client-config.js';
import { readMetadata } from '../ledger/metadata-file.js';
import { type DiskFile, listFiles, locate } from '../sorafs/files/source-files.js';
import { pinPolicyOf, type PolicyFlags } from '../sorafs/flags.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { inform, print } from '../terminal/output.js';
import { publishSite } from './publish-site.js';

interface PublishFlags extends GlobalOptions, PolicyFlags {
  readonly name: string;
  readonly retirePrevious?: boolean;
  readonly timeout: number;
}

export async function publish(flags: PublishFlags, folder: string): Promise<void> {
  const { client: options } = await readClientConfig(flags.config);
  const client = reading('torii_url', () => new Client(options));
  const metadata = await readMetadata(flags, client.context);
  const files = await siteFiles(folder, clientConfigPath(flags.config));
  const { name, pin, previousDigest, hosts } = await publishSite(
    client,
    { name: flags.name, files, policy: pinPolicyOf(flags), retirePrevious: flags.retirePrevious },
    { metadata, timeoutMs: flags.timeout, onStep: inform },
  );

  const torii = options.toriiUrl.replace(/\/+$/, '');
  const urls = [
    `${torii}/soradns/${name}/`,
    `${torii}/sorafs/cid/${pin.root_cid}/`,
    ...hosts.map((host) => `https://${host}/`),
  ];
  const result = {
    name,
    manifest_digest: pin.digest,
    previous_manifest_digest: previousDigest,
    root_cid: pin.root_cid,
    replicas: pin.replicas,
    urls,
  };
  print(flags.outputFormat, result, [
    `Published ${name} as manifest ${pin.digest}`,
    `Replicas: ${pin.replicas.length} of ${pin.min_replicas}`,
    ...urls.slice(0, 2),
    'Where DNS points them at a gateway:',
    ...urls.slice(2),
  ]);
}

async function siteFiles(folder: string, configPath: string): Promise<DiskFile[]> {
  const files = await listFiles(folder);
  if (files[0]?.path.length === 0) throw new CliError('bad_file', `${folder} is not a folder`);
  const config = await locate(configPath);
  if (files.some(({ location }) => location === config)) {
    const message = `${folder} holds ${configPath}, and publishing it would give away your key`;
    throw new CliError('bad_file', message);
  }
  if (!files.some(({ path }) => path.join('/') === 'index.html')) {
    inform(`${folder} has no index.html, so the site has no front page.`);
  }
  return files;
}
