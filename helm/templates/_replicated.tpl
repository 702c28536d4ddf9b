{{/*
A Deployment of a stateless service, with its autoscaler and its disruption budget. Besides the usual,
it takes `values` (replicas, autoscaling, resources), `command`, `needs`, `ports` and `probePort`.

A peer in maintenance has none. An autoscaler that has acted owns `replicas`, and server-side apply
would refuse to set that to 0.
*/}}
{{- define "iroha.replicated" -}}
{{- if not .peer.maintenance -}}
{{- $_ := set . "checksum" (include "iroha.settings" .) -}}
{{- $autoscaled := .values.autoscaling.enabled -}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "iroha.metadata" . | nindent 2 }}
spec:
  {{- if not $autoscaled }}
  replicas: {{ int .values.replicas }}
  {{- end }}
  # This value means none. A pod may wait hours for its peer to catch up, or for its turn in an
  # upgrade, and after ten minutes Helm and Argo CD would call the release failed.
  progressDeadlineSeconds: 2147483647
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: {{- include "iroha.selectorLabels" . | nindent 6 }}
  template:
    metadata: {{- include "iroha.podMetadata" . | nindent 6 }}
    spec:
      {{- include "iroha.podBasics" . | nindent 6 }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: {{ .peer.scheduling.topologyKey | quote }}
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "iroha.selectorLabels" . | nindent 14 }}
      terminationGracePeriodSeconds: 35
      containers:
        - {{- include "iroha.containerBasics" . | nindent 10 }}
          command: {{ toJson .command }}
          {{- include "iroha.containerPorts" . | nindent 10 }}
          resources: {{- toYaml .values.resources | nindent 12 }}
          {{- include "iroha.probes" (dict "port" .probePort) | nindent 10 }}
          # It keeps serving while its address is taken out of the Service, and then drains.
          lifecycle:
            preStop:
              exec: { command: [sleep, '5'] }
          {{- include "iroha.environment" . | nindent 10 }}
      volumes: {{- include "iroha.secretsVolume" . | nindent 8 }}
{{- if $autoscaled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: {{- include "iroha.metadata" . | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ include "iroha.name" . }} }
  minReplicas: {{ .values.autoscaling.minReplicas }}
  maxReplicas: {{ .values.autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ .values.autoscaling.targetCpuPercent }} }
{{- end }}
{{- if .root.Values.disruptionBudget.enabled }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{- include "iroha.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "iroha.selectorLabels" . | nindent 6 }}
{{- end }}
{{- end }}
{{- end -}}
