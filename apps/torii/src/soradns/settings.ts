import { checkRegistrableName, normalizeSoradnsName, type SoradnsName } from '@iroha-ts/model';
import { parsedField, z } from '@iroha-ts/platform';
import { PRETTY_SUFFIXES } from '@iroha-ts/soradns';

const parseSiteName = (text: string): SoradnsName =>
  checkRegistrableName(normalizeSoradnsName(text));

function parseAlias(text: string): readonly [host: SoradnsName, name: SoradnsName] {
  const [host = '', name, extra] = text.split('=');
  if (name === undefined || extra !== undefined) {
    throw new Error('expected host=name, such as www.example.org=docs.sora');
  }
  return [normalizeSoradnsName(host), parseSiteName(name)];
}

const hostsField = z.array(parsedField(normalizeSoradnsName));

export const sitesSection = z.strictObject({
  pretty_suffixes: hostsField.default([...PRETTY_SUFFIXES]),
  api_hosts: hostsField.default([]),
  aliases: z.array(parsedField(parseAlias)).default([]),
  public_names: z.array(parsedField(parseSiteName)).default([]),
});

export type SiteSettings = z.output<typeof sitesSection>;
