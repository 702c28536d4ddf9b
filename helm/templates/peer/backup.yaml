{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- if .backup.claim }}
{{- $it := dict "root" $ "peer" $peer "component" "backup" "needs" (list "postgres") }}
---
apiVersion: batch/v1
kind: CronJob
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
spec:
  schedule: {{ .backup.schedule | quote }}
  suspend: {{ .maintenance }}
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      # One that never starts, as when its claim is held elsewhere, would keep every later one back.
      activeDeadlineSeconds: {{ int .backup.timeoutSeconds }}
      template:
        metadata: {{- include "iroha.podMetadata" $it | nindent 10 }}
        spec:
          {{- include "iroha.podBasics" $it | nindent 10 }}
          restartPolicy: Never
          containers:
            - {{- include "iroha.containerBasics" $it | nindent 14 }}
              command: [irohad, backup, --folder, /backups/{{ .name }}, --keep, {{ int .backup.keep | quote }}]
              resources: {{- toYaml $.Values.jobs.resources | nindent 16 }}
              {{- include "iroha.environment" $it | nindent 14 }}
                - { name: backups, mountPath: /backups }
          volumes:
            {{- include "iroha.secretsVolume" $it | nindent 12 }}
            - name: backups
              persistentVolumeClaim: { claimName: {{ .backup.claim | quote }} }
{{- end }}
{{- end }}
