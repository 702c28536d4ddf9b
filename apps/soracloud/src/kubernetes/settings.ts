import {
  addressField,
  ConfigError,
  integerField,
  pathField,
  textField,
  z,
} from '@iroha-ts/platform';

const labelField = textField.regex(
  /^[a-z0-9]([-a-z0-9]{0,61}[a-z0-9])?$/,
  'expected at most 63 lower-case letters, digits and hyphens',
);

export const kubernetesSection = z.strictObject({
  /** For hosted pods alone. */
  namespace: labelField.optional(),
  /** Labels this host's objects. It touches no others. */
  owner: labelField.optional(),
  /** This project's image, or one built on it. */
  image: textField.optional(),
  image_pull_policy: z.enum(['Always', 'IfNotPresent', 'Never']).default('IfNotPresent'),
  image_pull_secrets: z.array(textField).default([]),
  runtime_class: textField.optional(),
  storage_class: textField.optional(),
  /** What a hosted pod must fail to reach before it is given a bundle. */
  canary_address: addressField.prefault('0.0.0.0:1340'),
  start_timeout_ms: integerField(1000, 3_600_000).default(300_000),
  /** Without it, the host uses its pod's service account. */
  kubeconfig: pathField.optional(),
});
export type KubernetesSection = z.output<typeof kubernetesSection>;

export type KubernetesSettings = KubernetesSection &
  Readonly<Record<'namespace' | 'owner' | 'image', string>>;

/** These keys have no default, and only this driver needs them. */
export function requireSettings(section: KubernetesSection): KubernetesSettings {
  const required = (key: 'namespace' | 'owner' | 'image'): string => {
    const value = section[key];
    if (value !== undefined) return value;
    throw new ConfigError(`the kubernetes driver needs soracloud.hosting.kubernetes.${key}`);
  };
  return {
    ...section,
    namespace: required('namespace'),
    owner: required('owner'),
    image: required('image'),
  };
}
