import assert from 'node:assert/strict';
import { type Helm, type Layer, NAMESPACE } from '../helm.js';
import { JOINING, OUR_ADDRESSES } from './variants.js';

const BUCKET = { url: 'https://s3.example.org/bucket', credentialsSecret: 's3' };

const HOSTING = { soracloud: { hosting: { enabled: true } } };
const hostingIn = (existingNamespace: string): Layer => ({
  soracloud: { hosting: { enabled: true, existingNamespace } },
});

/** What the error must say, and the values that must cause it. */
const REFUSALS: readonly (readonly [RegExp, ...Layer[]])[] = [
  [/'validator' not allowed/, { validator: 4 }],
  [/\/validators/, { validators: -1 }],
  [/'replica' not allowed/, { peers: { peer0: { torii: { replica: 2 } } } }],
  [/\/postgres\/storage\/size/, { postgres: { storage: { size: '20 GB' } } }],
  [/fsync/, { postgres: { parameters: { fsync: 'off' } } }],
  [/\/network\/trustedPeers\/0/, { network: { trustedPeers: ['peer.example.org:1337'] } }],
  [/private_key/, { settings: { private_key: '892620' } }],
  [/settings.torii.address is set by the chart/, { settings: { torii: { address: 'a:1' } } }],
  [/faucet.private_key is a secret/, { settings: { torii: { faucet: { private_key: '80' } } } }],
  [/nothing to install/, { validators: 0 }],
  [/peers.peer4 names no peer/, { peers: { peer4: { maintenance: true } } }],
  [/peers share nothing/, { postgres: { externalSecret: 'one-database' } }],
  [/peers share nothing/, { key: { existingSecret: 'one-key' } }],
  [/needs torii.ingress.host/, { torii: { ingress: { enabled: true } } }],
  [/minReplicas is above maxReplicas/, { torii: { autoscaling: { minReplicas: 9 } } }],
  [/only one of/, { chain: 'c', genesis: { existingSecret: 'a', manifest: '{}' } }],
  [/no alert Stalled/, { monitoring: { enabled: true, alerts: { disabled: ['Stalled'] } } }],
  [/set chain/, 'observer'],
  [/network.trustedPeers/, 'observer', { chain: 'theirs' }],
  [/needs sumeragi.publicAddress/, 'join', JOINING],
  [/need da.publicAddress/, 'join', JOINING, OUR_ADDRESSES, { da: { publicAddress: '' } }],
  [/needs both url and credentialsSecret/, { da: { s3: { url: BUCKET.url } } }],
  [/sorafs.s3 is .* peers share nothing/, { sorafs: { s3: { ...BUCKET, prefix: 'all' } } }],
  [/da.governance_key is a secret/, { settings: { da: { governance_key: '5a' } } }],
  [/other than the one that holds the peers' keys/, hostingIn(NAMESPACE)],
  [/existingNamespace is apps .* peers share nothing/, hostingIn('apps')],
  [/needs networkPolicy.enabled/, HOSTING, { networkPolicy: { enabled: false } }],
  [/needs sorafs/, HOSTING, { sorafs: { enabled: false } }],
  [/need soracloud.publicAddress/, 'join', JOINING, OUR_ADDRESSES, HOSTING],
  [/hosting.enabled is set by the chart/, { settings: HOSTING }],
  [/\/sites\/addresses\/0/, { sites: { addresses: ['gw.example.org'] } }],
  [/needs sites.suffixes/, { sites: { ingress: { enabled: true } } }],
  [
    /every host is a site's/,
    { sites: { suffixes: ['x.org'] }, torii: { ingress: { host: '{peer}.x.org' } } },
  ],
];

export async function checkRefusals(helm: Helm): Promise<string> {
  for (const [expected, ...layers] of REFUSALS) {
    // Two peers are enough to share something, and each one more is rendered before the refusal.
    await assert.rejects(
      helm.render([{ validators: 2 }, ...layers]),
      expected,
      `expected ${String(expected)}`,
    );
  }
  return `${REFUSALS.length} bad sets of values are refused, each with its cause`;
}
