{{/*
Templates about one workload take a dict: `root` (the chart's context), `peer` (an item of
"iroha.peers", absent for what the whole release shares) and `component`.
*/}}

{{- define "iroha.fullname" -}}
{{- default .Release.Name .Values.fullnameOverride -}}
{{- end -}}

{{- define "iroha.chain" -}}
{{- default (printf "%s-%s" .Release.Namespace .Release.Name) .Values.chain -}}
{{- end -}}

{{- define "iroha.image" -}}
{{- .Values.image.repository }}:{{ default .Chart.AppVersion .Values.image.tag -}}
{{- end -}}

{{- define "iroha.name" -}}
{{- include "iroha.fullname" .root }}{{ with .peer }}-{{ .name }}{{ end }}-{{ .component -}}
{{- end -}}

{{- define "iroha.host" -}}
{{- include "iroha.name" . }}.{{ .root.Release.Namespace }}.svc
{{- end -}}

{{/* Takes the chart's context. */}}
{{- define "iroha.releaseLabels" -}}
app.kubernetes.io/name: iroha-ts
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "iroha.selectorLabels" -}}
{{ include "iroha.releaseLabels" .root }}
app.kubernetes.io/component: {{ .component }}
{{- with .peer }}
iroha-ts/peer: {{ .name }}
{{- end }}
{{- end -}}

{{/* Takes a version. Flux adds `+<commit>` to a chart's, and no label may hold a plus. */}}
{{- define "iroha.labelValue" -}}
{{- replace "+" "_" . | trunc 63 | trimAll "-_." | quote -}}
{{- end -}}

{{- define "iroha.labels" -}}
{{ include "iroha.selectorLabels" . }}
app.kubernetes.io/managed-by: {{ .root.Release.Service }}
app.kubernetes.io/version: {{ include "iroha.labelValue" .root.Chart.AppVersion }}
helm.sh/chart: {{ printf "%s-%s" .root.Chart.Name .root.Chart.Version | include "iroha.labelValue" }}
{{- end -}}

{{/* It may be given a `namespace` other than the release's. */}}
{{- define "iroha.metadata" -}}
name: {{ include "iroha.name" . }}
namespace: {{ default .root.Release.Namespace .namespace | quote }}
labels: {{- include "iroha.labels" . | nindent 2 }}
{{- end -}}

{{- define "iroha.genesisSecret" -}}
{{- default (printf "%s-genesis" (include "iroha.fullname" .)) .Values.genesis.existingSecret -}}
{{- end -}}

{{/* Empty unless the chart makes the administrator's key. */}}
{{- define "iroha.adminSecret" -}}
{{- with .Values.genesis -}}
{{- if not (or .existingSecret .manifest .adminPublicKey) }}{{ include "iroha.fullname" $ }}-admin{{ end -}}
{{- end -}}
{{- end -}}

{{/* Differs for each revision of the release, also where a tool renders them all as the first. */}}
{{- define "iroha.revision" -}}
{{- list .Release.Revision .Chart.Version .Chart.AppVersion .Values | toJson | sha256sum | trunc 8 -}}
{{- end -}}
