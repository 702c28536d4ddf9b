{{- /* A pod that reaches the stopped peer's database, and has no key. */ -}}
{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- if .maintenance }}
{{- $it := dict "root" $ "peer" $peer "component" "maintenance" "needs" (list "postgres" "genesis" "state") }}
{{- $stores := list }}
{{- range $component, $plane := .planes }}
  {{- if dig $component "mountInMaintenance" false $peer }}
    {{- $stores = append $stores (dict "root" $ "peer" $peer "component" $component) }}
  {{- end }}
{{- end }}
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
            {{- range $stores }}
            - { name: {{ .component }}, mountPath: {{ include "iroha.planeFolder" . }} }
            {{- end }}
      volumes:
        {{- include "iroha.secretsVolume" $it | nindent 8 }}
        {{- with .backup.claim }}
        - name: backups
          persistentVolumeClaim: { claimName: {{ . | quote }} }
        {{- end }}
        {{- range $stores }}
        - name: {{ .component }}
          persistentVolumeClaim: { claimName: data-{{ include "iroha.name" . }}-0 }
        {{- end }}
{{- end }}
{{- end }}
