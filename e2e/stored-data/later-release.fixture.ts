// What a later release has stored is refused by name, and nothing is written meanwhile.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { stopTarget } from '@iroha-ts/localnet';
import { filesUnder } from '@iroha-ts/testing';
import { peerSettings } from '../network.fixture.js';
import { databaseUrl, irohad } from './archive.fixture.js';
import { dumpDatabase, withDatabase } from './dump.fixture.js';
import { dumpStreams } from './journal.fixture.js';

const ADVICE = 'run the release that wrote it, or a later one';

export function laterReleaseCases(context) {
  describe('once a later release has used it', () => {
    let network;
    const inPeer = (...path) => join(network.dir, 'peer0', ...path);
    const change = (text) => withDatabase(databaseUrl(network, 0), (sql) => sql.unsafe(text));
    const everything = async () => ({
      database: await dumpDatabase(databaseUrl(network, 0)),
      streams: await dumpStreams(peerSettings(network, 0).nats),
      files: filesUnder(inPeer()),
    });

    async function expectRefused(args, message) {
      const before = await everything();
      const outcome = await irohad(network, 0, ...args).exited;
      expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
      expect(await everything()).toEqual(before);
    }

    beforeAll(async () => {
      network = context();
      await Promise.all(['peer0', 'peer1'].map((peer) => stopTarget(network.dir, peer)));
      // A start that went ahead would make both again.
      await change('drop schema executor cascade');
      fs.rmSync(inPeer('da'), { recursive: true });
    });

    test('a blob store stops the whole process', async () => {
      const marker = inPeer('sorafs/FORMAT');
      const known = fs.readFileSync(marker);
      fs.writeFileSync(marker, 'iroha-ts blobs 999\n');
      await expectRefused([], `${marker} says "iroha-ts blobs 999"`);
      fs.writeFileSync(marker, known);
    });

    test.each([
      ['kura', 'the whole peer', []],
      ['sumeragi', 'the others', ['--services', 'kura,executor,da,torii']],
      ['sumeragi', 'verify', ['verify']],
    ])('the schema %s stops %s', async (schema, _who, args) => {
      await change(`insert into ${schema}.migrations values (999, 'later')`);
      await expectRefused(args, `the Postgres schema ${schema} is at version 999`);
      await change(`delete from ${schema}.migrations where version = 999`);
    });

    test("the network's folder stops `iroha localnet`", async () => {
      await network.localnet('down');
      const file = join(network.dir, 'localnet.json');
      const known = fs.readFileSync(file, 'utf8');
      fs.writeFileSync(file, JSON.stringify({ ...JSON.parse(known), version: 999 }));
      try {
        const before = filesUnder(network.dir);
        await expect(network.localnet('up', '--detach')).rejects.toThrow(ADVICE);
        await expect(network.localnet('wipe', 'peer0')).rejects.toThrow(ADVICE);
        expect(filesUnder(network.dir)).toEqual(before);
      } finally {
        fs.writeFileSync(file, known);
      }
    });
  });
}
