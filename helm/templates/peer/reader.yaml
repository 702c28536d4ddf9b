{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- if .hasReaders }}
{{- $it := dict "root" $ "peer" $peer "component" "reader" "values" .reader "ports" (list "grpc" "admin") "probePort" "admin" }}
{{- $_ := merge $it (dict "command" (list "irohad" "--services" "reader") "needs" (list "internal" "nats" "postgres" "reader")) }}
{{ include "iroha.replicated" $it }}
---
apiVersion: v1
kind: Service
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
spec:
  # Torii balances its calls itself. A cluster address would hold each connection to one pod.
  clusterIP: None
  selector: {{- include "iroha.selectorLabels" $it | nindent 4 }}
  ports:
    {{- range $it.ports }}
    - { name: {{ . }}, port: {{ get $.Values.ports . }}, targetPort: {{ . }} }
    {{- end }}
{{- end }}
{{- end }}
