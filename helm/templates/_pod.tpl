{{/* What every pod's spec has. `user` is the image's account, by default ours. */}}
{{- define "iroha.podBasics" -}}
{{- $user := default 1000 .user -}}
automountServiceAccountToken: {{ default false .usesApi }}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: {{ $user }}
  runAsGroup: {{ $user }}
  fsGroup: {{ $user }}
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }
{{- with .root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ . | quote }}
  {{- end }}
{{- end }}
{{- with (default .root.Values .peer).scheduling }}
{{- with .nodeSelector }}
nodeSelector: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with .tolerations }}
tolerations: {{- toYaml . | nindent 2 }}
{{- end }}
{{- with .priorityClassName }}
priorityClassName: {{ . | quote }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "iroha.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end -}}

{{/* What every container of our own image has. */}}
{{- define "iroha.containerBasics" -}}
name: {{ .component }}
image: {{ include "iroha.image" .root | quote }}
imagePullPolicy: {{ .root.Values.image.pullPolicy }}
{{ include "iroha.containerSecurity" . }}
{{- end -}}

{{/* The `ports` named. One that ends in -udp has the number of the one that does not. */}}
{{- define "iroha.containerPorts" -}}
ports:
  {{- range .ports }}
  - { name: {{ . }}, containerPort: {{ get $.root.Values.ports (trimSuffix "-udp" .) }}, protocol: {{ ternary "UDP" "TCP" (hasSuffix "-udp" .) }} }
  {{- end }}
{{- end -}}

{{/* A peer's pod. `checksum` covers what it reads only at its start. */}}
{{- define "iroha.podMetadata" -}}
labels:
  {{- include "iroha.selectorLabels" . | nindent 2 }}
  {{- if and (eq .peer.role "validator") (has .component (include "iroha.coreComponents" .peer | fromJsonArray)) }}
  iroha-ts/quorum: member
  {{- else if dig .component "isDialled" false .peer.planes }}
  iroha-ts/replicas: holder
  {{- else if and (eq .component "torii") .peer.servesSites }}
  iroha-ts/sites: gateway
  {{- end }}
annotations:
  {{- merge (dict "iroha-ts/checksum" (sha256sum (default "" .checksum))) .peer.podAnnotations | toYaml | nindent 2 }}
{{- end -}}

{{/*
Draws a peer's core pods together, and keeps them away from other validators'. Its Toriis and readers
are spread out, so they must not draw: a peer on two nodes could leave another with none.
*/}}
{{- define "iroha.coreAffinity" -}}
{{- $scheduling := .peer.scheduling -}}
{{- $release := include "iroha.releaseLabels" .root | fromYaml -}}
{{- $core := dict "key" "app.kubernetes.io/component" "operator" "In" "values" (include "iroha.coreComponents" .peer | fromJsonArray) -}}
{{- $own := dict "matchLabels" (merge (dict "iroha-ts/peer" .peer.name) $release) "matchExpressions" (list $core) -}}
affinity:
  podAffinity:
    preferredDuringSchedulingIgnoredDuringExecution:
      - weight: 50
        podAffinityTerm:
          topologyKey: {{ $scheduling.topologyKey | quote }}
          labelSelector: {{ toJson $own }}
  {{- if eq .peer.role "validator" }}
  {{- include "iroha.antiAffinity" (merge (dict "among" (dict "iroha-ts/quorum" "member")) .) | nindent 2 }}
  {{- end }}
{{- end -}}

{{/* Keeps a pod away from other peers' pods that have the labels `among`. */}}
{{- define "iroha.antiAffinity" -}}
{{- $scheduling := .peer.scheduling -}}
{{- $others := dict "matchLabels" (merge (include "iroha.releaseLabels" .root | fromYaml) .among) "matchExpressions" (list (dict "key" "iroha-ts/peer" "operator" "NotIn" "values" (list .peer.name))) -}}
{{- if eq $scheduling.antiAffinity "required" -}}
podAntiAffinity:
  requiredDuringSchedulingIgnoredDuringExecution:
    - topologyKey: {{ $scheduling.topologyKey | quote }}
      labelSelector: {{ toJson $others }}
{{- else if eq $scheduling.antiAffinity "preferred" -}}
podAntiAffinity:
  preferredDuringSchedulingIgnoredDuringExecution:
    - weight: 100
      podAffinityTerm:
        topologyKey: {{ $scheduling.topologyKey | quote }}
        labelSelector: {{ toJson $others }}
{{- end -}}
{{- end -}}

{{/* The start of a single pod's StatefulSet. Only the upgrade Job replaces its pod. */}}
{{- define "iroha.statefulSet" -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "iroha.metadata" . | nindent 2 }}
  annotations:
    iroha-ts/revision: {{ include "iroha.revision" .root | quote }}
spec:
  replicas: {{ ternary 0 1 (default false .stopped) }}
  serviceName: {{ include "iroha.name" . }}
  podManagementPolicy: Parallel
  updateStrategy: { type: OnDelete }
  selector:
    matchLabels: {{- include "iroha.selectorLabels" . | nindent 6 }}
{{- end -}}

{{/* Takes `size` and `className`. It has no labels, since a StatefulSet's claims cannot change. */}}
{{- define "iroha.dataClaim" -}}
volumeClaimTemplates:
  - apiVersion: v1
    kind: PersistentVolumeClaim
    metadata: { name: data }
    spec:
      accessModes: [ReadWriteOnce]
      {{- with .className }}
      storageClassName: {{ . | quote }}
      {{- end }}
      resources:
        requests: { storage: {{ .size | quote }} }
{{- end -}}

{{/*
The Service of a single pod, with the `ports` named. It leads to a pod that is not ready as well:
services and peers become ready only by reaching one another.
*/}}
{{- define "iroha.coreService" -}}
apiVersion: v1
kind: Service
metadata: {{- include "iroha.metadata" . | nindent 2 }}
spec:
  publishNotReadyAddresses: true
  selector: {{- include "iroha.selectorLabels" . | nindent 4 }}
  ports:
    {{- range .ports }}
    - { name: {{ . }}, port: {{ get $.root.Values.ports . }}, targetPort: {{ . }} }
    {{- end }}
{{- end -}}

{{/*
Takes a Service's type. A load balancer must keep its clients' addresses, by which the network
policies admit them and the rate limits count them.
*/}}
{{- define "iroha.serviceType" -}}
type: {{ . }}
{{- if eq . "LoadBalancer" }}
externalTrafficPolicy: Local
{{- end }}
{{- end -}}

{{/* Takes `port`. Liveness is patient: a service is silent during a large block. */}}
{{- define "iroha.probes" -}}
startupProbe:
  httpGet: { path: /livez, port: {{ .port }} }
  periodSeconds: 2
  timeoutSeconds: 2
  failureThreshold: 90
livenessProbe:
  httpGet: { path: /livez, port: {{ .port }} }
  periodSeconds: 15
  timeoutSeconds: 10
  failureThreshold: 12
readinessProbe:
  httpGet: { path: '/readyz?strict=true', port: {{ .port }} }
  periodSeconds: 3
  timeoutSeconds: 3
  failureThreshold: 2
{{- end -}}
