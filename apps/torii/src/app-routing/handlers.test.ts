import { deriveSoradnsGatewayHosts } from '@iroha-ts/client';
import { bytes, fromHex, toHex } from '@iroha-ts/codec';
import { Admission } from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { ALICE, BOB, ROSE } from '@iroha-ts/testing/services';
import { refusal } from '../peer.fixture.js';
import { addressOf, CONTRACT, deployment, GAS, NAME, Vault } from './vault.fixture.js';

const alice = model.formatAccountId(ALICE.id, model.DEFAULT_CHAIN_DISCRIMINANT);
const aliceRoses = { of: alice, asset: model.formatAssetDefinitionId(ROSE.id) };
const MUCH_GAS = { metadata: model.withGasLimit(2_000_000) };

let backends;
let vault;
let at;
let client;

async function startVault(constants?) {
  vault = await Vault.start(backends, constants);
  ({ at } = vault);
  client = at.client(ALICE);
}

beforeAll(async () => {
  backends = await startBackends();
});
afterAll(() => backends.stop());
beforeEach(() => at.resetQueue());

describe('on a public chain', () => {
  let verifier;
  const count = async () => (await vault.ask('/api')).body.result;

  beforeAll(async () => {
    await startVault();
    verifier = client.proofs.verifier(await client.proofs.anchor());
  });
  afterAll(() => at.peer.stop());

  describe('a query', () => {
    test('is answered on every form of host', async () => {
      const { canonicalHost, prettyHost } = deriveSoradnsGatewayHosts(NAME);
      const answers = await Promise.all([
        ...[NAME, 'VAULT.sora.:80', prettyHost, canonicalHost].map((host) =>
          vault.ask('/%61pi/', { host }),
        ),
        vault.ask(`/soradns/${NAME}/api`, { host: 'localhost' }),
      ]);
      for (const { status, body, headers } of answers) {
        expect([status, body.result, headers['cache-control']]).toEqual([200, 0, 'no-store']);
      }
      const policies = answers.map(({ headers }) => headers['content-security-policy']);
      expect(policies.filter(Boolean)).toEqual([expect.stringMatching(/^sandbox /)]);
    });

    test('takes arguments from the query string, the path or a body', async () => {
      expect((await vault.ask('/api/file/a/b%20c?loud=true')).body.result).toBe('a/b c!');
      const posted = await vault.ask('/api/file', { body: { path: 'x', loud: false } });
      expect(posted.body.result).toBe('x');
    });

    test.each([
      ['/apis', {}, 404, 'name_not_bound'],
      ['/api/notes', {}, 404, 'route_not_found'],
      ['/api/file/../note', {}, 400, 'bad_path'],
      ['/api/note%2Fsave', {}, 400, 'bad_path'],
      ['/api/file?loud=maybe', {}, 400, 'invalid_parameter'],
      ['/api/file?path=a&path=b', {}, 400, 'invalid_parameter'],
      ['/api', { body: [] }, 400, 'invalid_body'],
      ['/api', { body: { a: 'x'.repeat(70_000) } }, 413, 'too_large'],
      ['/api', { method: 'DELETE' }, 405, 'method_not_allowed'],
      ['/api', { method: 'PROPFIND' }, 405, 'method_not_allowed'],
      ['/api/scan', {}, 400, 'proof_too_large'],
      [
        '/api',
        { headers: { connection: 'upgrade', upgrade: 'websocket' } },
        501,
        'upgrade_not_supported',
      ],
    ])('%s is refused (%#)', async (path, options, status, code) => {
      expect(await vault.ask(path, options)).toMatchObject(refusal(status, code));
    });

    test('lets any page ask', async () => {
      const headers = { origin: 'null', 'access-control-request-method': 'POST' };
      const path = `/soradns/${NAME}/api`;
      expect(
        await vault.ask(path, { host: 'localhost', method: 'OPTIONS', headers }),
      ).toMatchObject({ status: 204, headers: { 'access-control-allow-origin': '*' } });
    });

    test.each([
      ['127.0.0.2', 'https', 200],
      ['127.0.0.2', 'http', 403],
      ['127.0.0.2', 'https, http', 403],
      ['127.0.0.1', 'https', 403],
    ])('that needs TLS, when %s reports %s, is a %d', async (localAddress, protocol, status) => {
      const headers = { 'x-forwarded-proto': protocol };
      expect((await vault.ask('/api', { localAddress, headers })).status).toBe(status);
    });

    test('proves what it read at its own height, though the chain has moved on', async () => {
      const read = await client.apps.read(NAME, '/api/funds', aliceRoses);
      await at.commit(at.chain.commit([at.chain.transfer('1')]));
      const proven = await verifier.reads(read);
      const address = model.addressOfBalance(model.assetIdOf(ROSE.id, ALICE.id), nativeCrypto);
      const balance = model.decodeStateValue(model.Numeric, proven.valueAt(address));
      expect([read.result, model.formatNumeric(balance)]).toEqual(['"13"', '13']);
      expect(proven.height).toBe(at.chain.tip.height - 1);
      expect(() => proven.valueAt({ ...address, key: 'other' })).toThrow(/has no entry/);
    });

    test('proves an absence, also when it fails on it', async () => {
      const read = await client.apps.read(NAME, 'api/note', { of: alice });
      expect(read.rejection.message).toMatch('no note');
      const { entries } = await verifier.reads(read);
      expect(entries.filter(({ table }) => table === 92)).toMatchObject([{ value: null }]);
      expect((await vault.ask(`/api/note?of=${encodeURIComponent(alice)}`)).status).toBe(422);
    });

    test('does not verify with a changed value, height or certificate, or with no proof', async () => {
      const read = await client.contracts.provenView(CONTRACT, 'count');
      const { entries, commit } = read.proof;
      const forged = entries.map((entry) => ({ ...entry, value: Uint8Array.of(1, 0) }));
      const attempts = [
        { ...read, proof: { commit, entries: forged } },
        { ...read, height: read.height - 1 },
        { ...read, proof: { entries, commit: { ...commit, certificate: null } } },
        await client.apps.read(NAME, '/api/plain'),
      ].map((each) => verifier.reads(each).catch(({ code }) => code));
      expect(await Promise.all(attempts)).toEqual([...Array(3).fill('mismatch'), 'not_certified']);
      await expect(verifier.reads(read, { minHeight: read.height + 1 })).rejects.toThrow(/known/);
    });
  });

  describe('an update', () => {
    test('is applied, with a receipt that proves it', async () => {
      const receipt = await vault.committing(
        client.updateApp(NAME, '/api/note/save', { note: 'a' }),
      );
      expect(receipt).toMatchObject({ status: 'Applied', result: '1', caller: ALICE.id });
      const { hash, proof } = receipt;
      const proven = model.verifyTransactionProof(nativeCrypto, verifier.anchor, hash, proof);
      expect(proven).toMatchObject({ status: 'Applied', height: receipt.height });
      const { valueAt } = await verifier.reads(await client.apps.read(NAME, '/api'));
      const stored = valueAt(model.addressOfContractState(CONTRACT, 'saves'));
      expect(model.decodeStateValue(bytes, stored)).toEqual(
        await client.contracts.state(CONTRACT, 'saves'),
      );
    });

    test('from a page is drafted by Torii, and registers its new key', async () => {
      const keys = await crypto.subtle.generateKey('Ed25519', false, ['sign']);
      const raw = new Uint8Array(await crypto.subtle.exportKey('raw', keys.publicKey));
      const drafted = (note) =>
        vault.ask('/api/note/save?draft', {
          body: { public_key: `ed0120${toHex(raw)}`, payload: { note } },
        });
      expect(await drafted('')).toMatchObject(refusal(422, 'program_failed'));
      for (const note of ['first', 'second']) {
        const { draft, signing_message, account } = (await drafted(note)).body;
        const signed = await crypto.subtle.sign(
          'Ed25519',
          keys.privateKey,
          fromHex(signing_message),
        );
        const post = (signature) => vault.ask('/api/note/save', { body: { draft, signature } });
        expect(await post('11'.repeat(64))).toMatchObject(refusal(401, 'bad_signature'));
        const { body } = await vault.committing(post(toHex(new Uint8Array(signed))));
        expect(body).toMatchObject({ status: 'Applied', caller: account });
        expect((await vault.ask('/api/note', { body: { of: account } })).body.result).toBe(note);
      }
    });

    test('that is sent again gets the same receipt', async () => {
      const update = vault.signSave('once');
      const before = await count();
      const first = await vault.committing(vault.send(update));
      at.queue.admission = Admission.ADMISSION_ALREADY_COMMITTED;
      expect((await vault.send(update)).body).toEqual(first.body);
      expect([first.body.result, await count()]).toEqual([before + 1, before + 1]);
    });

    test('that fails says why', async () => {
      expect(await vault.committing(vault.send(vault.signSave('')))).toMatchObject({
        status: 422,
        body: {
          status: 'Rejected',
          result: null,
          rejection: { message: expect.stringMatching(/an empty note/) },
        },
      });
    });

    test('reaches the queue only if it is one call of its entry point, within the limit', async () => {
      const save = vault.signSave('x').payload.executable.value[0];
      const others = [
        [model.callContract(CONTRACT, 'count')],
        [{ ...save, value: { ...save.value, contract: addressOf('other') } }],
        [save, save],
        [model.registerAccount(BOB.id), save],
        at.chain.transfer('1').payload.executable.value,
      ];
      for (const instructions of others) {
        const answer = await vault.send(at.chain.sign(instructions, GAS));
        expect(answer).toMatchObject(refusal(400, 'wrong_call'));
      }
      const long = await vault.send(vault.signSave('é'.repeat(27)));
      expect(long).toMatchObject(refusal(413, 'message_too_large'));
      const junk = await vault.ask('/api/note/save', { body: { draft: '00', signature: '00' } });
      expect(junk).toMatchObject(refusal(400, 'malformed_transaction'));
      expect(at.queue.batches.flat()).toEqual([]);
    });

    test('holds its place in the mailbox until it is final', async () => {
      const [first, second, third] = ['1', '2', '3'].map((note) => vault.signSave(note));
      const post = async (update) => (await vault.send(update, '?wait_ms=0')).status;
      const statuses = [];
      for (const update of [first, first, second, third, second]) statuses.push(await post(update));
      expect(statuses).toEqual([202, 202, 202, 429, 202]);
      await vault.commitQueued();
      await waitFor(async () => (await post(third)) === 202, 'room in the mailbox');
      await vault.commitQueued();
    });

    test('is not signed for another contract than the caller means', async () => {
      const update = (options) => client.updateApp(NAME, '/api/note/save', { note: 'a' }, options);
      await expect(update({ contract: addressOf('other') })).rejects.toThrow(/leads to contract/);
      await expect(update({ mandate: model.NO_MANDATE })).rejects.toThrow(/name the `contract`/);
    });
  });

  test('routes follow the ledger, and an old update is not reported as refused', async () => {
    const update = vault.signSave('before the upgrade');
    await vault.committing(vault.send(update));
    await at.apply(deployment({ salt: '2', service_version: '2' }), MUCH_GAS);
    await waitFor(async () => (await count()) === 0, 'the new contract');
    expect(await vault.send(update)).toMatchObject(refusal(409, 'duplicate_transaction'));

    const route = { visibility: 'Internal' };
    await at.apply(deployment({ salt: '3', service_version: '3', route }), MUCH_GAS);
    await waitFor(async () => (await vault.ask('/api')).status === 404, 'the route to go');
  });

  test('answers are counted', async () => {
    const series = await (await fetch(at.peer.url('torii', '/metrics'))).text();
    expect(series).toMatch('torii_app_requests_total{target="update",status="422"} 2\n');
    expect(series).toMatch('torii_app_pending_updates 0\n');
  });
});

describe('on a private chain', () => {
  beforeAll(() => startVault({ access: 'Private' }));
  afterAll(() => at.peer.stop());

  test('a public name shows results, but no state, and reads with no rights', async () => {
    expect((await vault.ask('/api')).body).toMatchObject({ result: 0, proof: null });
    const { body } = await vault.ask('/api/funds', { body: aliceRoses });
    expect(body).toMatchObject({ result: null, rejection: { code: 'not_permitted' } });
  });

  test('an unsigned request for a receipt learns only the status', async () => {
    const { body } = await vault.committing(vault.send(vault.signSave('')));
    const rejection = { code: 'program_failed', message: 'program_failed' };
    expect(body).toMatchObject({ status: 'Rejected', rejection, proof: null, gas_used: null });
  });

  test('a page of another origin learns that it has to sign, whatever the name', async () => {
    const headers = { origin: 'https://a.example', 'access-control-request-method': 'POST' };
    const open = { 'access-control-allow-origin': '*' };
    for (const name of [NAME, 'absent.sora']) {
      const ask = (method) =>
        vault.ask(`/soradns/${name}/api`, { host: 'localhost', method, headers });
      expect(await ask('OPTIONS')).toMatchObject({ status: 204, headers: open });
      expect(await ask('GET')).toMatchObject({ status: 401, headers: open });
    }
  });

  test('the path form takes a signed request of an account that may read the ledger', async () => {
    for (const method of ['GET', 'POST', 'DELETE']) {
      const answer = await vault.ask(`/soradns/${NAME}/api`, { host: 'localhost', method });
      expect(answer).toMatchObject(refusal(401, 'signature_required'));
    }
    await expect(at.client(BOB).apps.read(NAME, '/api')).rejects.toMatchObject({ status: 403 });
    const read = await client.apps.read(NAME, '/api/funds', aliceRoses);
    expect([read.result, read.proof.commit.header.height]).toEqual(['"13"', read.height]);
    const receipt = await vault.committing(client.updateApp(NAME, '/api/note/save', { note: 'a' }));
    expect(receipt.result).toBe('1');
  });
});
