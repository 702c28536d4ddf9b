import { integerField, pathField, secretField, textField, z } from '@iroha-ts/platform';
import { isKey } from './checks.js';

export interface S3Config {
  /** The bucket's own: `https://host/bucket` or `https://bucket.host`. */
  readonly url: string;
  readonly region: string;
  /** Empty, or ending in `/`. */
  readonly prefix: string;
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
}

const credentialField = secretField('text', (text) => text).optional();

const s3Section = z
  .strictObject({
    url: textField
      .regex(
        /^https?:\/\/[^\s/@?#]+(\/[\w.-]*)?\/?$/,
        "expected the bucket's URL, without credentials",
      )
      .refine((url) => URL.canParse(url), "expected the bucket's URL, without credentials")
      .optional(),
    region: textField.regex(/^[\w-]+$/, 'expected a name such as us-east-1').optional(),
    prefix: textField
      .transform((prefix) => prefix.replace(/\/$/, ''))
      .refine(isKey, 'expected segments of a-z, 0-9, _, . and -, joined by /')
      .optional(),
    access_key_id: credentialField,
    secret_access_key: credentialField,
  })
  .transform((given, context): S3Config | undefined => {
    if (Object.keys(given).length === 0) return undefined;
    const { url, region = 'us-east-1', prefix, access_key_id, secret_access_key } = given;
    if (url === undefined || access_key_id === undefined || secret_access_key === undefined) {
      context.addIssue({
        code: 'custom',
        message: 'needs url, access_key_id and secret_access_key',
      });
      return z.NEVER;
    }
    const credentials = { accessKeyId: access_key_id, secretAccessKey: secret_access_key };
    return { url, region, prefix: prefix === undefined ? '' : `${prefix}/`, ...credentials };
  });

/** With S3, `path` holds only the writes in progress. */
export const storageSection = z.strictObject({
  path: pathField,
  max_bytes: integerField(1).optional(),
  s3: s3Section.optional(),
});
export type StorageConfig = z.output<typeof storageSection>;
