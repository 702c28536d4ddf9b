{{- /* Any peer serves any site, and two Ingresses cannot share a host, so the release has one. */ -}}
{{- with .Values.sites.ingress }}
{{- if .enabled }}
{{- $it := dict "root" $ "component" "sites" }}
{{- $hosts := .hosts }}
{{- /* An Ingress's wildcard stands for one label. */}}
{{- range $.Values.sites.suffixes }}{{ $hosts = append $hosts (printf "*.sora.%s" .) }}{{ end }}
apiVersion: v1
kind: Service
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
spec:
  selector:
    {{- include "iroha.releaseLabels" $ | nindent 4 }}
    iroha-ts/sites: gateway
  ports:
    # Under the name `torii`, the ServiceMonitor would scrape each pod twice.
    - { name: http, port: {{ $.Values.ports.torii }}, targetPort: torii, appProtocol: http }
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "iroha.metadata" $it | nindent 2 }}
  annotations: {{- merge (deepCopy .annotations) (include "iroha.streamAnnotations" 64 | fromYaml) | toYaml | nindent 4 }}
spec:
  {{- include "iroha.ingressSpec" (merge (dict "ingress" . "hosts" (uniq $hosts) "port" "http") $it) | nindent 2 }}
{{- end }}
{{- end }}
