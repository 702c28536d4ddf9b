{{- /* A pod that reaches the stopped peer's database, and has no key. */ -}}
{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- if .maintenance }}
{{- $it := dict "root" $ "peer" $peer "component" "maintenance" "needs" (list "postgres" "genesis" "state") }}
---
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
spec:
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: {{- include "iroha.selectorLabels" $it | nindent 6 }}
  template:
    metadata: {{- include "iroha.podMetadata" $it | nindent 6 }}
    spec:
      {{- include "iroha.podBasics" $it | nindent 6 }}
      terminationGracePeriodSeconds: 1
      containers:
        - {{- include "iroha.containerBasics" $it | nindent 10 }}
          command: [sleep, infinity]
          # `irohad verify` holds the whole state, as the executor does.
          resources: {{- toYaml .executor.resources | nindent 12 }}
          {{- include "iroha.environment" $it | nindent 10 }}
            {{- if .backup.claim }}
            - { name: backups, mountPath: /backups }
            {{- end }}
      volumes:
        {{- include "iroha.secretsVolume" $it | nindent 8 }}
        {{- with .backup.claim }}
        - name: backups
          persistentVolumeClaim: { claimName: {{ . | quote }} }
        {{- end }}
{{- end }}
{{- end }}
