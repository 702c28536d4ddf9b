// Gives a chain something for each page, with markup wherever users may write.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { compile } from '@iroha-ts/kotodama';
import * as model from '@iroha-ts/model';
import { bindRevision } from '@iroha-ts/soracloud';
import { deterministic, READ } from '@iroha-ts/soracloud/fixtures';
import { workspaceRoot } from '@iroha-ts/testing';
import { register, signScale } from '@iroha-ts/testing/services';

export const MARKUP = '<img src="/trap" onerror="document.title=1"><script>alert(1)</script>';
/** A name has no spaces. */
export const ODD_NAME = '<b>../a?b%c</b>';
export const WONDERLAND = 'wonderland.universal';
export const GOLD = `gold#${WONDERLAND}`;
/** No double holds it. */
export const FORTUNE = '123456789012345678901234567890.000000000000000001';
export const ESCROW = '21'.repeat(32);
export const UAID = '11'.repeat(32);
export const HATS = 30;

const carolKey = privateKeyFromSeed('ed25519', new Uint8Array(32).fill(3));
export const CAROL = model.accountIdOf(nativeCrypto.signer(carolKey).publicKey);

const amount = model.parseNumeric;
const metadata = model.metadataOf({ [ODD_NAME]: MARKUP, size: { depth: 3, tags: ['a', 'b'] } });

function registrations({ alice, rose }, bytecode) {
  const gold = model.deriveAssetDefinitionId(GOLD);
  const lot = {
    domain: WONDERLAND,
    quantity: amount('20'),
    spec: { scale: 0 },
    primary_reference: MARKUP,
    status: ODD_NAME,
    metadata,
    parents: [],
    controls: model.NO_RWA_CONTROLS,
  };
  const terms = { token: gold, payment: rose };
  const addresses = Object.entries(terms).map(([key, id]) => [
    key,
    model.formatAssetDefinitionId(id),
  ]);
  return [
    model.registerDomain('gold.universal', { metadata }),
    model.registerAccount(CAROL, {
      home: WONDERLAND,
      uaid: UAID,
      label: { label: 'carol', domain: 'wonderland', dataspace: 0n },
      metadata,
    }),
    model.registerAssetDefinition(GOLD, { description: MARKUP, metadata }),
    model.mintAsset(model.assetIdOf(gold, CAROL), amount(FORTUNE)),
    model.mintAsset(model.assetIdOf(gold, alice), amount('12.50')),
    model.registerNft(`${ODD_NAME}$${WONDERLAND}`, metadata),
    model.registerRole(ODD_NAME, CAROL),
    model.registerTrigger(ODD_NAME, {
      authority: alice,
      instructions: [{ kind: 'Log', value: { level: 'INFO', msg: MARKUP } }],
      filter: { kind: 'ExecuteTrigger', value: { trigger_id: ODD_NAME, authority: null } },
      metadata,
    }),
    { kind: 'Rwa', value: { kind: 'Register', value: lot } },
    { kind: 'RegisterSoradnsName', value: { name: 'docs.sora', manifest_digest: null } },
    {
      kind: 'OpenAssetEscrow',
      value: {
        escrow_id: ESCROW,
        asset_definition: rose,
        amount: amount('1'),
        evidence_hashes: [],
      },
    },
    model.deployContract(bytecode, {
      payload: model.jsonOf({ ...Object.fromEntries(addresses), price: '2', limit: 5 }),
    }),
  ];
}

function deployment({ address, code_hash }) {
  const manifests = deterministic({ handlers: [{ ...READ, entrypoint: 'status' }] });
  const revision = bindRevision(manifests, { bundle_hash: code_hash, contract: address });
  return [
    { kind: 'RegisterSoradnsName', value: { name: 'shop.sora', manifest_digest: null } },
    model.setSoracloudApp({ app_name: 'market', app_version: '1', host: 'shop.sora' }),
    model.deploySoracloudService({ app_name: 'market', revision }),
  ];
}

/** Gives the ids that only the chain can tell. */
export async function buildTown(network) {
  const client = network.client();
  const { alice, bob, rose } = network;
  const bytecode = compile(readFileSync(join(workspaceRoot, 'examples/token_sale.ko'), 'utf8'));
  const applied = await client.execute(registrations(network, bytecode), {
    metadata,
    gasLimit: 5_000_000,
  });
  const hat = (_, index) => model.registerNft(`hat${index}$${WONDERLAND}`);
  const firstOf = async (collection) => (await client.list(collection)).items[0];
  const contract = await firstOf('contracts');
  await client.execute([...Array.from({ length: HATS }, hat), ...deployment(contract)]);

  const pay = (quantity) =>
    model.transferAsset(model.assetIdOf(rose, alice), amount(quantity), bob);
  const rejected = await client.submitAndWait(client.sign([pay('1'), pay('999')]));

  const scale = signScale([register('Domain', { id: 'classic', logo: null, metadata: {} })], {
    chain: network.description.chain,
  });
  await fetch(`${network.toriiUrl()}/transaction`, { method: 'POST', body: scale.body });
  const classic = await client.waitForFinalStatus(scale.hash.toLowerCase());

  return {
    applied,
    rejected,
    classic,
    alice: client.address(alice),
    carol: client.address(CAROL),
    lot: (await firstOf('rwas')).id,
    contract: contract.address,
    peer: (await firstOf('peers')).id,
    block: await client.block(applied.block_height),
  };
}
