# One validator on one node, with small volumes and every report. It tolerates no fault.
validators: 1

settings:
  telemetry_profile: full
  torii:
    rate_limit: { per_second: 0 }

sorafs:
  storage: { size: 2Gi }
da:
  storage: { size: 2Gi }
postgres:
  storage: { size: 2Gi }
nats:
  storage: { size: 1Gi }

scheduling:
  antiAffinity: none
# With one validator, a budget would forbid every node drain.
disruptionBudget:
  enabled: false
