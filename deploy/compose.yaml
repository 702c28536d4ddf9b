# Four validators on one machine, for development: docker compose -f deploy/compose.yaml up --build
# Every container can read every peer's keys. Use the Helm chart for anything of value.
name: iroha-ts

x-hardened: &hardened
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-provisioned: &provisioned
  <<: *hardened
  restart: unless-stopped
  depends_on:
    provision: { condition: service_completed_successfully }

x-peer: &peer
  <<: *provisioned
  image: iroha-ts:compose
  pull_policy: never
  stop_grace_period: 30s
  healthcheck:
    test:
      - CMD
      - node
      - -e
      - "fetch('http://127.0.0.1:8080/readyz?strict=true').then(({ ok }) => process.exit(+!ok))"
    start_period: 60s
    interval: 10s

x-settings: &settings
  IROHA_CHAIN: compose
  IROHA_TELEMETRY_PROFILE: full
  IROHA_GENESIS__FILE: /keys/genesis/genesis.signed.nrt
  IROHA_NETWORK__ADDRESS: 0.0.0.0:1337
  IROHA_TORII__ADDRESS: 0.0.0.0:8080
  IROHA_KURA__ADDRESS: 0.0.0.0:9001
  IROHA_KURA__ADMIN_ADDRESS: 0.0.0.0:9101
  IROHA_EXECUTOR__ADDRESS: 0.0.0.0:9002
  IROHA_EXECUTOR__ADMIN_ADDRESS: 0.0.0.0:9102
  IROHA_SUMERAGI__ADDRESS: 0.0.0.0:9003
  IROHA_SUMERAGI__ADMIN_ADDRESS: 0.0.0.0:9103
  IROHA_SORAFS__ADDRESS: 0.0.0.0:9004
  IROHA_SORAFS__ADMIN_ADDRESS: 0.0.0.0:9104
  IROHA_SORAFS__PEER_ADDRESS: 0.0.0.0:1338
  IROHA_SORAFS__STORAGE__PATH: /var/lib/iroha/sorafs
  IROHA_DA__ADDRESS: 0.0.0.0:9005
  IROHA_DA__ADMIN_ADDRESS: 0.0.0.0:9105
  IROHA_DA__PEER_ADDRESS: 0.0.0.0:1339
  IROHA_DA__STORAGE__PATH: /var/lib/iroha/da
  IROHA_DA__GOVERNANCE_KEY_FILE: /keys/da-governance/governance_key
  IROHA_SORADNS__ADDRESS: 0.0.0.0:9006
  IROHA_SORADNS__ADMIN_ADDRESS: 0.0.0.0:9106
  IROHA_SORADNS__DNS_ADDRESS: 0.0.0.0:5353
  IROHA_SORADNS__GATEWAY_ADDRESSES: 127.0.0.1
  # It hosts nothing: a container without privileges cannot make a sandbox.
  IROHA_SORACLOUD__ADDRESS: 0.0.0.0:9007
  IROHA_SORACLOUD__ADMIN_ADDRESS: 0.0.0.0:9107
  IROHA_NATS__USER: iroha

x-postgres: &postgres
  <<: *provisioned
  image: postgres:18-bookworm
  user: '999:999'
  # The group that may read its password.
  group_add: ['1000']
  entrypoint: [sh, /etc/postgres/start.sh]
  command: [--listen_addresses=0.0.0.0, --port=5432]

x-nats: &nats
  <<: *provisioned
  image: nats:2.14.0-alpine
  # A new volume belongs to root, which here has no capabilities.
  group_add: ['1000']
  entrypoint: [sh, /etc/nats/start.sh]
  command: [--config, /etc/nats/nats.conf]

services:
  provision:
    <<: *hardened
    image: iroha-ts:compose
    pull_policy: build
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [iroha-deploy, provision, --plan, /etc/iroha/plan.json, --folder, /var/lib/iroha]
    volumes: ['keys:/var/lib/iroha', './compose/plan.json:/etc/iroha/plan.json:ro']

  peer0:
    <<: *peer
    command: [irohad, --config, /keys/network/peer0.toml]
    ports: ['127.0.0.1:8180:8080', '127.0.0.1:8250:5353', '127.0.0.1:8250:5353/udp']
    volumes: ['keys:/keys:ro', 'peer0-planes:/var/lib/iroha']
    environment:
      <<: *settings
      IROHA_PRIVATE_KEY_FILE: /keys/peer0-key/private_key
      IROHA_NETWORK__PUBLIC_ADDRESS: peer0:1337
      IROHA_SORAFS__PUBLIC_ADDRESS: peer0:1338
      IROHA_DA__PUBLIC_ADDRESS: peer0:1339
      IROHA_INTERNAL__TOKEN_FILE: /keys/peer0-credentials/internal_token
      IROHA_POSTGRES__URL: postgres://iroha@peer0-postgres:5432/iroha
      IROHA_POSTGRES__PASSWORD_FILE: /keys/peer0-credentials/postgres_password
      IROHA_NATS__URL: nats://peer0-nats:4222
      IROHA_NATS__PASSWORD_FILE: /keys/peer0-credentials/nats_password
  peer0-postgres:
    <<: *postgres
    environment:
      PGDATA: /var/lib/postgresql/iroha
      PASSWORD_FILE: /keys/peer0-credentials/postgres_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/postgres-start.sh:/etc/postgres/start.sh:ro
      - peer0-postgres:/var/lib/postgresql
  peer0-nats:
    <<: *nats
    environment:
      PASSWORD_FILE: /keys/peer0-credentials/nats_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/nats-start.sh:/etc/nats/start.sh:ro
      - ./compose/nats.conf:/etc/nats/nats.conf:ro
      - peer0-nats:/var/lib/nats

  peer1:
    <<: *peer
    command: [irohad, --config, /keys/network/peer1.toml]
    ports: ['127.0.0.1:8181:8080', '127.0.0.1:8251:5353', '127.0.0.1:8251:5353/udp']
    volumes: ['keys:/keys:ro', 'peer1-planes:/var/lib/iroha']
    environment:
      <<: *settings
      IROHA_PRIVATE_KEY_FILE: /keys/peer1-key/private_key
      IROHA_NETWORK__PUBLIC_ADDRESS: peer1:1337
      IROHA_SORAFS__PUBLIC_ADDRESS: peer1:1338
      IROHA_DA__PUBLIC_ADDRESS: peer1:1339
      IROHA_INTERNAL__TOKEN_FILE: /keys/peer1-credentials/internal_token
      IROHA_POSTGRES__URL: postgres://iroha@peer1-postgres:5432/iroha
      IROHA_POSTGRES__PASSWORD_FILE: /keys/peer1-credentials/postgres_password
      IROHA_NATS__URL: nats://peer1-nats:4222
      IROHA_NATS__PASSWORD_FILE: /keys/peer1-credentials/nats_password
  peer1-postgres:
    <<: *postgres
    environment:
      PGDATA: /var/lib/postgresql/iroha
      PASSWORD_FILE: /keys/peer1-credentials/postgres_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/postgres-start.sh:/etc/postgres/start.sh:ro
      - peer1-postgres:/var/lib/postgresql
  peer1-nats:
    <<: *nats
    environment:
      PASSWORD_FILE: /keys/peer1-credentials/nats_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/nats-start.sh:/etc/nats/start.sh:ro
      - ./compose/nats.conf:/etc/nats/nats.conf:ro
      - peer1-nats:/var/lib/nats

  peer2:
    <<: *peer
    command: [irohad, --config, /keys/network/peer2.toml]
    ports: ['127.0.0.1:8182:8080', '127.0.0.1:8252:5353', '127.0.0.1:8252:5353/udp']
    volumes: ['keys:/keys:ro', 'peer2-planes:/var/lib/iroha']
    environment:
      <<: *settings
      IROHA_PRIVATE_KEY_FILE: /keys/peer2-key/private_key
      IROHA_NETWORK__PUBLIC_ADDRESS: peer2:1337
      IROHA_SORAFS__PUBLIC_ADDRESS: peer2:1338
      IROHA_DA__PUBLIC_ADDRESS: peer2:1339
      IROHA_INTERNAL__TOKEN_FILE: /keys/peer2-credentials/internal_token
      IROHA_POSTGRES__URL: postgres://iroha@peer2-postgres:5432/iroha
      IROHA_POSTGRES__PASSWORD_FILE: /keys/peer2-credentials/postgres_password
      IROHA_NATS__URL: nats://peer2-nats:4222
      IROHA_NATS__PASSWORD_FILE: /keys/peer2-credentials/nats_password
  peer2-postgres:
    <<: *postgres
    environment:
      PGDATA: /var/lib/postgresql/iroha
      PASSWORD_FILE: /keys/peer2-credentials/postgres_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/postgres-start.sh:/etc/postgres/start.sh:ro
      - peer2-postgres:/var/lib/postgresql
  peer2-nats:
    <<: *nats
    environment:
      PASSWORD_FILE: /keys/peer2-credentials/nats_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/nats-start.sh:/etc/nats/start.sh:ro
      - ./compose/nats.conf:/etc/nats/nats.conf:ro
      - peer2-nats:/var/lib/nats

  peer3:
    <<: *peer
    command: [irohad, --config, /keys/network/peer3.toml]
    ports: ['127.0.0.1:8183:8080', '127.0.0.1:8253:5353', '127.0.0.1:8253:5353/udp']
    volumes: ['keys:/keys:ro', 'peer3-planes:/var/lib/iroha']
    environment:
      <<: *settings
      IROHA_PRIVATE_KEY_FILE: /keys/peer3-key/private_key
      IROHA_NETWORK__PUBLIC_ADDRESS: peer3:1337
      IROHA_SORAFS__PUBLIC_ADDRESS: peer3:1338
      IROHA_DA__PUBLIC_ADDRESS: peer3:1339
      IROHA_INTERNAL__TOKEN_FILE: /keys/peer3-credentials/internal_token
      IROHA_POSTGRES__URL: postgres://iroha@peer3-postgres:5432/iroha
      IROHA_POSTGRES__PASSWORD_FILE: /keys/peer3-credentials/postgres_password
      IROHA_NATS__URL: nats://peer3-nats:4222
      IROHA_NATS__PASSWORD_FILE: /keys/peer3-credentials/nats_password
  peer3-postgres:
    <<: *postgres
    environment:
      PGDATA: /var/lib/postgresql/iroha
      PASSWORD_FILE: /keys/peer3-credentials/postgres_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/postgres-start.sh:/etc/postgres/start.sh:ro
      - peer3-postgres:/var/lib/postgresql
  peer3-nats:
    <<: *nats
    environment:
      PASSWORD_FILE: /keys/peer3-credentials/nats_password
    volumes:
      - keys:/keys:ro
      - ../helm/files/nats-start.sh:/etc/nats/start.sh:ro
      - ./compose/nats.conf:/etc/nats/nats.conf:ro
      - peer3-nats:/var/lib/nats

  prometheus:
    <<: *hardened
    restart: unless-stopped
    image: prom/prometheus:v3.5.0
    command: [--config.file=/etc/prometheus/prometheus.yaml, --storage.tsdb.path=/prometheus]
    ports: ['127.0.0.1:9090:9090']
    volumes:
      - ./prometheus/prometheus.yaml:/etc/prometheus/prometheus.yaml:ro
      - ../helm/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
  grafana:
    <<: *hardened
    restart: unless-stopped
    image: grafana/grafana:12.3.1
    ports: ['127.0.0.1:3000:3000']
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/iroha/dashboards/overview.json
    tmpfs: [/tmp]
    volumes:
      - ./grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ../helm/files/dashboards:/etc/iroha/dashboards:ro
      - grafana:/var/lib/grafana

volumes:
  keys:
  prometheus:
  grafana:
  peer0-postgres:
  peer0-nats:
  peer0-planes:
  peer1-postgres:
  peer1-nats:
  peer1-planes:
  peer2-postgres:
  peer2-nats:
  peer2-planes:
  peer3-postgres:
  peer3-nats:
  peer3-planes:
