import { decodeText, parseJsonValue, printJson, toJson } from '@iroha-ts/codec';
import { ContainerManifest, ServiceManifest } from '@iroha-ts/model';
import { hasVectors, readJsonVector, readVector } from '@iroha-ts/testing';
import * as cloud from './index.js';

const path = (name) => `nexus/soracloud/manifests/${name}_v1.json`;
const context = { chainDiscriminant: 753 };

(hasVectors ? describe : describe.skip)("upstream's Soracloud fixtures", () => {
  const bundle = () => {
    const { container, service } = readJsonVector(path('sora_deployment_bundle'));
    return {
      container: cloud.readContainerManifest(printJson(container)),
      service: cloud.readServiceManifest(printJson(service)),
    };
  };

  it("gives the container the hash that the bundle's service names", () => {
    const { container, service } = bundle();
    expect(cloud.containerHash(container)).toBe(service.container.manifest_hash);
  });

  it.each([
    ['sora_container_manifest', cloud.readContainerManifest, ContainerManifest],
    ['sora_service_manifest', cloud.readServiceManifest, ServiceManifest],
  ])('reads %s, and writes the same but for the form of hashes', (name, read, type) => {
    const file = readVector(path(name));
    const plain = decodeText(file).replace(/hash:(\w{64})#\w{4}/g, (_, hex) => hex.toLowerCase());
    expect(toJson(type, read(file), context)).toMatchObject(parseJsonValue(plain));
  });

  it('refuses the bundle only for what is left for later', () => {
    const problems = cloud.manifestProblems(bundle());
    expect(problems.filter(({ isUnsupported }) => !isUnsupported)).toEqual([]);
    expect(problems.map((problem) => problem.path)).toEqual([
      'container.capabilities.allow_wallet_signing',
      'container.capabilities.allow_model_inference',
      'container.capabilities.network',
      'service.state_bindings[1].encryption',
      'service.handlers[3].class',
    ]);
  });

  it('does not take an envelope that no host can open for a plaintext', () => {
    expect(() => cloud.readSecretEnvelope(readVector(path('secret_envelope')))).toThrow(/key_id/);
  });
});
