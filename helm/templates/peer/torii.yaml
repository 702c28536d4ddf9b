{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- $it := dict "root" $ "peer" $peer "component" "torii" "values" .torii "ports" (list "torii") "probePort" "torii" }}
{{- $_ := merge $it (dict "command" (list "irohad" "--services" "torii") "needs" (list "internal" "nats" "torii")) }}
{{ include "iroha.replicated" $it }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "iroha.metadata" $it | nindent 2 }}
  annotations: {{- toYaml .torii.service.annotations | nindent 4 }}
spec:
  {{- include "iroha.serviceType" .torii.service.type | nindent 2 }}
  selector: {{- include "iroha.selectorLabels" $it | nindent 4 }}
  ports:
    - { name: torii, port: {{ $.Values.ports.torii }}, targetPort: torii, appProtocol: http }
{{- with .torii.ingress }}
{{- if .enabled }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "iroha.metadata" $it | nindent 2 }}
  {{- /* 64 MiB holds the largest transaction or DA blob. */}}
  {{- $bodyMiB := ternary .maxUploadMiB 64 (hasKey $peer.planes "sorafs") }}
  annotations: {{- merge (deepCopy .annotations) (include "iroha.streamAnnotations" $bodyMiB | fromYaml) | toYaml | nindent 4 }}
spec:
  {{- include "iroha.ingressSpec" (merge (dict "ingress" . "hosts" (list .host) "port" "torii") $it) | nindent 2 }}
{{- end }}
{{- end }}
{{- end }}
