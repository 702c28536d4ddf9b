// The file that ties an app's folder together. Its paths are relative to it, and stay off the chain.
import {
  compareUtf8,
  type Infer,
  option,
  sortedMap,
  struct,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import {
  BindingName,
  Json,
  ManifestPath,
  MAX_BINDINGS,
  MAX_SERVICES_PER_APP,
  SchemaVersion,
  ServiceVersion,
  SoracloudName,
  SoradnsName,
} from '@iroha-ts/model';

const filesByName = withDefault(
  sortedMap(BindingName, ManifestPath, compareUtf8, { max: MAX_BINDINGS }),
  new Map(),
);

export const AppService = struct({
  container_manifest: ManifestPath,
  service_manifest: ManifestPath,
  /** A hosted service's folder, or a contract's source or bytecode. Default: `bundle_path`. */
  bundle: option(ManifestPath),
  /** For a contract's initialiser. */
  init_args: option(Json),
  configs: filesByName,
  secrets: filesByName,
});
export type AppService = Infer<typeof AppService>;

export const AppManifest = struct({
  schema_version: SchemaVersion,
  app_name: SoracloudName,
  app_version: ServiceVersion,
  public_host: SoradnsName,
  static_site: option(struct({ dist_dir: ManifestPath })),
  services: withDefault(vec(AppService, { max: MAX_SERVICES_PER_APP }), []),
  /** Files that look secret, and may be published all the same. */
  public_files: withDefault(vec(ManifestPath), []),
  scripts: filesByName,
});
export type AppManifest = Infer<typeof AppManifest>;
