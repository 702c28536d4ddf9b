// An app of deterministic handlers alone, on a Torii whose queue is a stand-in.
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { compile } from '@iroha-ts/kotodama';
import * as model from '@iroha-ts/model';
import { bindRevision, readContainerManifest, readServiceManifest } from '@iroha-ts/soracloud';
import { waitFor } from '@iroha-ts/testing';
import { ALICE } from '@iroha-ts/testing/services';
import { ToriiPeer } from '../peer.fixture.js';

export const NAME = 'vault.sora';
export const GAS = { metadata: model.withGasLimit(200_000) };

const bytecode = compile(`seiyaku Vault {
  state int saves;
  state Map<AccountId, string> notes;
  state Map<int, int> wide;
  view fn count() -> int { return saves; }
  view fn note(of: AccountId) -> string { assert(notes.contains(of), "no note"); return notes[of]; }
  view fn file(path: string, loud: bool) -> string { return loud ? path + "!" : path; }
  view fn funds(of: AccountId, asset: AssetDefinitionId) -> Numeric { return balance(of, asset); }
  view fn scan() -> int { let sum = 0; for i in range(300) { sum += wide[i]; } return sum; }
  kotoage fn save(note: string) -> int {
    assert(note != "", "an empty note");
    notes[authority()] = note;
    saves += 1;
    return saves;
  }
}`);
const bundle_hash = model.codeHashOf(nativeCrypto, bytecode);
export const addressOf = (salt) =>
  model.contractAddressOf(nativeCrypto, ALICE.id, bundle_hash, salt);
export const CONTRACT = addressOf('');

const handler = (handler_name, entrypoint, route_path, fields = {}) => ({
  ...{ handler_name, entrypoint, route_path, class: 'Query' },
  ...fields,
});
const HANDLERS = [
  handler('count', 'count', '/'),
  handler('plain', 'count', '/plain', { certified_response: 'None' }),
  ...['note', 'file', 'funds', 'scan'].map((name) => handler(name, name, `/${name}`)),
  handler('save', 'save', '/note/save', {
    class: 'Update',
    mailbox: {
      queue_name: 'q',
      max_pending_messages: 2,
      max_message_bytes: 64,
      retention_blocks: 9,
    },
  }),
];

/** A contract, and a service at `/api` that is made of it. */
export function deployment({ salt = '', route = {}, ...fields } = {}) {
  const container = {
    ...{ schema_version: 1, runtime: 'Ivm', bundle_path: 'vault.ko', entrypoint: 'count' },
    capabilities: { allow_state_writes: true },
  };
  const service = {
    ...{ schema_version: 1, service_name: 'vault', service_version: '1', handlers: HANDLERS },
    route: {
      host: NAME,
      path_prefix: '/api',
      visibility: 'Public',
      tls_mode: 'Required',
      ...route,
    },
    ...fields,
  };
  const manifests = {
    container: readContainerManifest(JSON.stringify(container)),
    service: readServiceManifest(JSON.stringify(service)),
  };
  const revision = bindRevision(manifests, { bundle_hash, contract: addressOf(salt) });
  return [
    model.deployContract(bytecode, { salt }),
    model.deploySoracloudService({ app_name: 'vault', revision }),
  ];
}

export class Vault {
  constructor(readonly at) {}

  static async start(backends, constants = {}) {
    const at = await (await ToriiPeer.create(backends, constants)).begin();
    await at.apply(
      [
        model.registerSoradnsName(NAME),
        model.setSoracloudApp({ app_name: 'vault', app_version: '1', host: NAME, site: null }),
        ...deployment(),
      ],
      { metadata: model.withGasLimit(2_000_000) },
    );
    await at.stop('torii');
    // Sites need a SoraFS to be named. This one has no files, so any address will do.
    const { host, port } = at.peer.endpoint('kura');
    await at.start('torii', {
      IROHA_SORAFS__ENDPOINT: `${host}:${port}`,
      IROHA_TORII__TRUSTED_PROXIES: '127.0.0.2',
      IROHA_TORII__SITES__PUBLIC_NAMES: NAME,
    });
    await at.peer.ready('torii');
    return new Vault(at);
  }

  /** The executor's share for views is of the clock's time, which a busy machine soon uses up. */
  ask(path, options = {}) {
    return waitFor(async () => {
      const answer = await this.askOnce(path, options);
      return !['too_many_views', 'too_many_dry_runs'].includes(answer.body.code) && answer;
    }, path);
  }

  /** A body that is not bytes goes as JSON. */
  async askOnce(path, { body, headers = {}, host = NAME, ...options } = {}) {
    const isNorito = body instanceof Uint8Array;
    const type = isNorito ? 'application/x-norito' : 'application/json';
    const outgoing = request(this.at.peer.url('torii', '/'), {
      ...{ path, method: body === undefined ? 'GET' : 'POST', ...options },
      headers: { host, 'content-type': type, ...headers },
    });
    outgoing.end(isNorito ? body : JSON.stringify(body));
    const [response] = await once(outgoing, 'response');
    const content = await text(response);
    const { statusCode: status } = response;
    return { status, headers: response.headers, body: content && JSON.parse(content) };
  }

  signSave(note, contract = CONTRACT) {
    const call = model.callContract(contract, 'save', { payload: model.jsonOf({ note }) });
    return this.at.chain.sign([call], GAS);
  }

  send({ envelope }, query = '') {
    return this.ask(`/api/note/save${query}`, { body: model.envelopeToNoritoBody(envelope) });
  }

  /** Does Sumeragi's part: commits what the queue has been given, once there is something. */
  async commitQueued() {
    const { at } = this;
    await waitFor(() => at.queue.batches.flat().length > 0, 'a submission');
    const queued = new Map(at.queue.batches.flat().map((it) => [it.hash.join(), it]));
    at.resetQueue();
    await at.commit(at.chain.commit([...queued.values()]));
  }

  async committing(pending) {
    return (await Promise.all([pending, this.commitQueued()]))[0];
  }
}
