# These defaults found a network of four validators. docs/kubernetes.md explains them, and
# profiles/ has starting points for other uses.

# The chain's id. It is fixed once genesis exists. The default is <namespace>-<release>.
chain: ''
# Peers named peer0, peer1, ... and observer0, observer1, ...
validators: 4
observers: 0
# Starts every object's name. The default is the release's name.
fullnameOverride: ''

image:
  # Build deploy/Dockerfile, and push it where the cluster can pull it.
  repository: iroha-ts
  # The default is the chart's appVersion.
  tag: ''
  pullPolicy: IfNotPresent
  pullSecrets: []

# Read once, when the chain is founded.
genesis:
  # A Secret with `genesis.signed.nrt` and `public_key`. With it, no genesis is made.
  existingSecret: ''
  # The text of your own genesis.json (--set-file). Its peers are replaced with the validators.
  manifest: ''
  # Without either, genesis gives every permission to one account. This is its public key. If it is
  # empty, a key is made and kept in the Secret <release>-admin.
  adminPublicKey: ''
  # An asset that the account owns and holds. An empty alias makes none.
  asset:
    alias: coin#main.universal
    quantity: '1000000'

# Peers outside this release.
network:
  # <public key>@host:port of peers to dial.
  trustedPeers: []
  # Public keys that may link without being registered.
  allowedObservers: []
  # How many validators others run. It counts towards f in the disruption budget.
  otherValidators: 0

# The key under which DA encrypts governance-only metadata. A network has one.
daGovernance:
  # A Secret with a `governance_key` of 64 hex digits. Without it, a release that makes its genesis
  # makes one too, and any other refuses such metadata.
  existingSecret: ''

# Where named sites are found.
sites:
  # With gw.example.org, docs.sora is at docs.sora.gw.example.org. They replace the usual suffixes.
  suffixes: []
  # The IP addresses that the resolvers answer with: those of the Ingress, or of a Torii.
  addresses: []
  # Leads *.sora.<suffix> to the Toriis of every peer that runs sorafs, soradns and soracloud.
  ingress:
    enabled: false
    className: ''
    # More hosts, such as '*.sora', '*.gw.sora.id' or an alias.
    hosts: []
    tlsSecret: ''
    annotations: {}

# Every key from here to `peers` is set for each peer. `{peer}` in a text becomes the peer's name.

key:
  # A Secret with the peer's BLS `private_key`. Without it, one is made.
  existingSecret: ''
  # Raise it to have a new key made.
  generation: 1

credentials:
  # A Secret with `internal_token`, `operator_token`, `receipt_key`, `postgres_password` and
  # `nats_password`. Passwords are ASCII, with no space or single quote. Without it, one is made.
  existingSecret: ''

# Any setting of docs/configuration.md, such as {queue: {capacity: 100000}}. No secrets.
settings: {}

# Stops the peer's services, and runs a pod for `irohad restore` and `irohad verify`.
maintenance: false

torii:
  replicas: 1
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 8
    targetCpuPercent: 70
  # A Secret of IROHA_ variables for Torii, such as IROHA_TORII__FAUCET__PRIVATE_KEY.
  settingsSecret: ''
  service:
    type: ClusterIP
    annotations: {}
  ingress:
    enabled: false
    className: ''
    # Such as '{peer}.ledger.example.org'.
    host: ''
    tlsSecret: ''
    # The largest SoraFS archive that ingress-nginx lets through.
    maxUploadMiB: 4096
    # Added to those that let ingress-nginx carry WebSockets and SSE.
    annotations: {}
  # NODE_OPTIONS, as for each service. It replaces the image's, --max-semi-space-size=64.
  nodeOptions: ''
  resources:
    requests: { cpu: 100m, memory: 192Mi }
    limits: { memory: 1Gi }

sumeragi:
  # Offers the peer port outside the cluster.
  expose:
    enabled: false
    type: LoadBalancer
    annotations: {}
  # The host:port that is advertised to other peers. The default is the Service in the cluster.
  publicAddress: ''
  nodeOptions: ''
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { memory: 2Gi }

executor:
  # The size of the old generation is added: 70% of the memory limit.
  nodeOptions: ''
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { memory: 2Gi }

# Read-only replicas of the executor, which answer Torii's queries. With none, the executor does.
reader:
  replicas: 0
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 8
    targetCpuPercent: 70
  nodeOptions: ''
  resources:
    requests: { cpu: 100m, memory: 192Mi }
    limits: { memory: 1Gi }

kura:
  nodeOptions: ''
  resources:
    requests: { cpu: 100m, memory: 192Mi }
    limits: { memory: 1Gi }

# The planes. Their own settings go under `settings`, such as {sorafs: {capacity_bytes: 0}}.
sorafs:
  enabled: true
  key:
    # A Secret with the Ed25519 `private_key` of its service key. Without it, one is made.
    existingSecret: ''
  # The plane may fill 90% of it. With S3 it is scratch space, for the uploads in progress.
  storage: { size: 20Gi, className: '' }
  s3:
    # The bucket, as https://host/bucket or https://bucket.host. With it, no volume is claimed.
    url: ''
    region: us-east-1
    # No two peers may have one prefix in one bucket, in this release or any other.
    prefix: '{peer}'
    # A Secret with `access_key_id` and `secret_access_key`.
    credentialsSecret: ''
  # Gives the peer's maintenance pod this plane's volume.
  mountInMaintenance: false
  # As for Sumeragi, with the port that the same plane of other peers dials.
  expose: { enabled: false, type: LoadBalancer, annotations: {} }
  publicAddress: ''
  nodeOptions: --max-semi-space-size=16
  resources:
    requests: { cpu: 50m, memory: 192Mi }
    limits: { memory: 1Gi }

# Its keys mean what those of sorafs do.
da:
  enabled: true
  key: { existingSecret: '' }
  storage: { size: 20Gi, className: '' }
  s3: { url: '', region: us-east-1, prefix: '{peer}', credentialsSecret: '' }
  mountInMaintenance: false
  expose: { enabled: false, type: LoadBalancer, annotations: {} }
  publicAddress: ''
  nodeOptions: --max-semi-space-size=16
  resources:
    requests: { cpu: 50m, memory: 192Mi }
    limits: { memory: 1536Mi }

soradns:
  enabled: true
  key: { existingSecret: '' }
  replicas: 1
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 8
    targetCpuPercent: 70
  # <release>-<peer>-dns, with port 53 on UDP and TCP.
  service:
    type: ClusterIP
    annotations: {}
  nodeOptions: --max-semi-space-size=16
  resources:
    requests: { cpu: 50m, memory: 128Mi }
    limits: { memory: 512Mi }

# Passes apps' requests to the peers that host them.
soracloud:
  enabled: true
  key: { existingSecret: '' }
  # A host is one pod, whatever these say.
  replicas: 1
  autoscaling:
    enabled: false
    minReplicas: 2
    maxReplicas: 8
    targetCpuPercent: 70
  # Lets a validator run other people's code. What it offers is under settings.soracloud.hosting.
  hosting:
    enabled: false
    # Such as '{peer}-apps', labelled pod-security.kubernetes.io/enforce=restricted and used for
    # nothing else. Without it, <namespace>-<release>-<peer> is made.
    existingNamespace: ''
    # Such as Kata's or gVisor's. Without one, hosted pods share their node's kernel.
    runtimeClassName: ''
    # For lease volumes.
    storageClassName: ''
    # An image that is built on ours, and adds what bundles need. The default is ours.
    image: ''
  # These three are for a host. Its volume has its key for secrets, the bundles and their logs.
  storage: { size: 10Gi, className: '' }
  expose: { enabled: false, type: LoadBalancer, annotations: {} }
  publicAddress: ''
  nodeOptions: --max-semi-space-size=16
  resources:
    requests: { cpu: 50m, memory: 192Mi }
    limits: { memory: 1Gi }

postgres:
  # A Secret with the `url` of a database that is this peer's alone. Without it, Postgres is bundled.
  externalSecret: ''
  # A Secret with the `ca.crt` that the server must prove itself to. A bundled server also needs
  # `tls.crt` and `tls.key` in it, for the name <release>-<peer>-postgres.<namespace>.svc.
  tlsSecret: ''
  image: postgres:18-bookworm
  storage: { size: 20Gi, className: '' }
  # Lines for postgresql.conf. Those that durability needs cannot be changed.
  parameters: { shared_buffers: 128MB, max_connections: 200 }
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 2Gi }

nats:
  # A Secret with the `url`, `user` and `password` of an account that is this peer's alone. Its server
  # needs JetStream with `sync_interval: always`. Without it, NATS is bundled.
  externalSecret: ''
  # As for Postgres, with the name <release>-<peer>-nats.<namespace>.svc.
  tlsSecret: ''
  # It needs a shell.
  image: nats:2.14.0-alpine
  storage: { size: 2Gi, className: '' }
  resources:
    requests: { cpu: 50m, memory: 64Mi }
    limits: { memory: 1Gi }

backup:
  # A PersistentVolumeClaim of yours. With it, a CronJob writes the peer's backups there.
  claim: ''
  schedule: '17 3 * * *'
  keep: 7
  # One that takes longer is stopped.
  timeoutSeconds: 21600

scheduling:
  # Keeps different validators on different nodes: `required`, `preferred` or `none`.
  antiAffinity: preferred
  topologyKey: kubernetes.io/hostname
  nodeSelector: {}
  tolerations: []
  priorityClassName: ''

podAnnotations: {}

# Any of the keys above for one peer, such as {peer2: {torii: {replicas: 3}}}.
peers: {}

disruptionBudget:
  enabled: true

networkPolicy:
  enabled: true
  # NetworkPolicy peers. An empty list admits everyone to Torii, to DNS and to an exposed peer port,
  toriiFrom: []
  dnsFrom: []
  p2pFrom: []
  # and nobody to the metrics.
  metricsFrom:
    - namespaceSelector:
        matchLabels: { kubernetes.io/metadata.name: monitoring }

# A ServiceMonitor, alerts and dashboards. See docs/monitoring.md.
monitoring:
  # `auto` makes them if the cluster has the Prometheus operator.
  enabled: auto
  # Those by which your Prometheus selects ServiceMonitors and rules, such as {release: prometheus}.
  labels: {}
  intervalSeconds: 15
  alerts:
    enabled: true
    # Names of alerts to leave out.
    disabled: []
    # Where your copy of the runbooks is.
    runbookUrl: docs/monitoring.md
  dashboards:
    # They serve every release that Grafana's Prometheus scrapes, so one release is enough.
    enabled: true
    # Those by which Grafana's sidecar selects ConfigMaps.
    labels: { grafana_dashboard: '1' }

upgrade:
  # How long the peer-by-peer upgrade waits at each step before it gives up.
  stepTimeoutSeconds: 900

# For the chart's Jobs and its test.
jobs:
  resources:
    requests: { cpu: 50m, memory: 128Mi }
    limits: { memory: 1Gi }

# '[::]' on an IPv6 cluster.
bindAddress: 0.0.0.0
ports:
  torii: 8080
  p2p: 1337
  plane: 1338
  canary: 1340
  dns: 5353
  grpc: 9000
  admin: 9100
  postgres: 5432
  nats: 4222
  natsMonitor: 8222
